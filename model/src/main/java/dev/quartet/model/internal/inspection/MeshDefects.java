package dev.quartet.model.internal.inspection;

import dev.quartet.fem.internal.assembly.NonlocalTerm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.fem.internal.search.OuterSurface;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Warns of features of a mesh that are allowed, but that CAD or the mesher probably left by
 * mistake.
 */
public final class MeshDefects {
  /** At most this many faces, evenly spread, are compared with all others. That limits the cost. */
  private static final int MOST_FACES_TRIED = 20_000;

  private MeshDefects() {}

  /** Takes the finished equations of the subsystems that are solved here or on a node. */
  public static void check(List<Equations> subsystems) {
    subsystems.forEach(MeshDefects::checkThickness);
    Set<List<Object>> reported = new HashSet<>();
    for (Equations equations : subsystems) {
      Domain domain = equations.domain();
      if (!equations.boundaries().balances().isEmpty()
          && reported.add(List.of(domain.mesh(), domain.regions().boxed().toList()))) {
        checkAxis(equations, reported);
        checkBodies(equations, connectedFaces(domain.mesh(), subsystems), reported);
      }
    }
  }

  /**
   * A contact or interface in any subsystem shows that the user knows that the bodies are separate.
   */
  private static Set<Integer> connectedFaces(Mesh mesh, List<Equations> subsystems) {
    return subsystems.stream()
        .filter(equations -> equations.domain().mesh() == mesh)
        .flatMap(equations -> equations.boundaries().balances().stream())
        .flatMapToInt(
            balance ->
                IntStream.concat(
                    balance.connections().stream()
                        .flatMapToInt(connection -> Arrays.stream(connection.faces())),
                    balance.nonlocalTerms().stream().flatMapToInt(NonlocalTerm::faces)))
        .boxed()
        .collect(Collectors.toSet());
  }

  private static void checkAxis(Equations equations, Set<List<Object>> reported) {
    Mesh mesh = equations.domain().mesh();
    if (!equations.calculus().axisymmetric()) {
      return;
    }
    // A boundary condition on its faces shows that the hole is intended.
    Collection<Balance> balances = equations.boundaries().balances();
    equations
        .domain()
        .outerFaces()
        .filter(
            face ->
                mesh.type(Faces.element(face)).dimension() == 2
                    && SymmetryAxis.isNearlyOn(mesh, face))
        .filter(face -> balances.stream().noneMatch(balance -> balance.hasEntry(face)))
        .findFirst()
        .ifPresent(
            face -> {
              if (reported.add(List.of(mesh, "axis"))) {
                equations
                    .input()
                    .warn(
                        equations.context().place(),
                        "the mesh stops just short of the axis, at "
                            + Points.describe(mesh.faceCell(face).centre())
                            + ", so that face is the wall of a hole; move it to x = 0 with"
                            + " mesh.map, or refine the mesh there if the hole is meant");
              }
            });
  }

  /** A slit within one body of one region is taken to be intended. */
  private static void checkBodies(
      Equations equations, Set<Integer> connected, Set<List<Object>> reported) {
    Domain domain = equations.domain();
    Mesh mesh = domain.mesh();
    Space space =
        equations.fields().all().stream()
            .map(Field::space)
            .filter(Space::isNodal)
            .findFirst()
            .orElseGet(() -> Space.isoparametric(domain));
    int[] pieces = space.pieces();
    if (domain.regions().count() == 1 && Arrays.stream(pieces).allMatch(piece -> piece == 0)) {
      return;
    }
    IntUnaryOperator pieceOf = face -> pieces[space.index(Faces.element(face), 0)];
    IntUnaryOperator regionOf = face -> mesh.region(Faces.element(face));
    OuterSurface surface =
        new OuterSurface(mesh, domain.outerFaces().filter(face -> !connected.contains(face)));
    for (int i = 0; i < surface.size(); i += 1 + surface.size() / MOST_FACES_TRIED) {
      int face = surface.face(i);
      surface
          .touching(
              i,
              other ->
                  pieceOf.applyAsInt(other) != pieceOf.applyAsInt(face)
                      || regionOf.applyAsInt(other) != regionOf.applyAsInt(face))
          .ifPresent(
              other -> {
                List<String> names =
                    IntStream.of(face, other)
                        .map(regionOf)
                        .sorted()
                        .distinct()
                        .mapToObj(region -> mesh.regions().get(region).name())
                        .toList();
                if (reported.add(List.of(mesh, names))) {
                  equations
                      .input()
                      .warn(
                          equations.context().place(),
                          (names.size() == 1
                                  ? "two bodies of the region " + names.get(0)
                                  : "the regions " + String.join(" and ", names))
                              + " touch at "
                              + Points.describe(mesh.faceCell(face).centre())
                              + " but share no nodes, so nothing passes between them; merge them in"
                              + " the mesher (BooleanFragments in Gmsh), or for heat add an entry"
                              + " to contacts");
                }
              });
    }
  }

  /**
   * In a planar model only a material gives a thickness, since other programs use a 2D block's
   * attribute for anything.
   */
  private static void checkThickness(Equations equations) {
    Mesh mesh = equations.domain().mesh();
    if (mesh.dimension() != 2 || equations.calculus().axisymmetric()) {
      return;
    }
    BitSet reported = new BitSet();
    equations
        .domain()
        .elements()
        .forEach(
            element -> {
              double thickness = mesh.metadata().section(element);
              int region = mesh.region(element);
              if (thickness > 0
                  && thickness != 1
                  && mesh.type(element).dimension() == 2
                  && !reported.get(region)
                  && !equations.materials().has(Materials.THICKNESS, region)) {
                reported.set(region);
                equations
                    .input()
                    .warn(
                        equations.context().place(),
                        "the mesh file gives the region "
                            + mesh.regions().get(region).name()
                            + " a thickness of "
                            + Numbers.brief(thickness)
                            + ", but a planar model takes it from the material, and uses 1; give"
                            + " that material a thickness, or solve shells with geometry: 3d");
              }
            });
  }
}
