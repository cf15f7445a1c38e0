package dev.quartet.physics.transport.internal;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A species that is more soluble in some regions than in others. The unknown is continuous, and the
 * concentration is the unknown times each region's solubility.
 */
final class PartitionCoefficients {
  private static final Key<List<Name>> BETWEEN =
      Key.required("between", Types.NAMES, "two regions that touch");
  private static final Key<Double> RATIO =
      Key.required(
          "ratio",
          Types.POSITIVE,
          "the concentration in the second over that in the first, where they meet");
  static final Key<List<Section>> KEY =
      Key.optional(
          "partitions",
          Types.section(BETWEEN, RATIO).list(),
          "jumps in concentration between regions");

  private PartitionCoefficients() {}

  static Space space(Section species, Domain domain) {
    Space plain = Space.isoparametric(domain);
    return species.all(KEY).isEmpty() ? plain : plain.scaled(solubilities(species, domain));
  }

  /**
   * Adds the advective flux across the jumps of concentration, which the element integrals leave
   * out.
   */
  static void addJumps(Component concentration, Vec flux, Equations equations) {
    Space space = concentration.space();
    Mesh mesh = space.mesh();
    if (!space.isScaled() || flux.isZero()) {
      return;
    }
    ToDoubleFunction<Integer> ratio =
        face ->
            space.scale(Faces.element(mesh.topology().opposite(face)))
                / space.scale(Faces.element(face));
    inner(equations.domain())
        .filter(face -> ratio.applyAsDouble(face) > 1)
        .boxed()
        .collect(Collectors.groupingBy(ratio::applyAsDouble, TreeMap::new, Collectors.toList()))
        .forEach(
            (jump, faces) ->
                equations.add(
                    new WeakForm.Term(
                        Cells.faces(faces.stream().mapToInt(face -> face)),
                        flux.dot(equations.calculus().normal())
                            .times(concentration.value())
                            .times(jump - 1)
                            .times(concentration.test()))));
  }

  private static double[] solubilities(Section species, Domain domain) {
    Mesh mesh = domain.mesh();
    Map<List<Integer>, Double> ratios = new LinkedHashMap<>();
    inner(domain)
        .forEach(
            face ->
                ratios.put(
                    List.of(
                        mesh.region(Faces.element(face)),
                        mesh.region(Faces.element(mesh.topology().opposite(face)))),
                    1.0));
    Set<List<Integer>> given = new HashSet<>();
    for (Section keys : species.get(KEY)) {
      List<Integer> pair =
          keys.get(BETWEEN).stream()
              .flatMap(name -> NamedParts.regions(mesh, List.of(name)).stream().boxed())
              .toList();
      if (!ratios.containsKey(pair) || !given.add(pair.stream().sorted().toList())) {
        throw keys.place(BETWEEN)
            .error(
                "needs two regions of the subsystem that share faces, and that no other entry names"
                    + " together");
      }
      ratios.put(pair, keys.get(RATIO));
      ratios.put(List.of(pair.get(1), pair.get(0)), 1 / keys.get(RATIO));
    }
    double[] solubilities = new double[mesh.regions().size()];
    IntStream.range(0, solubilities.length)
        .filter(region -> solubilities[region] == 0)
        .forEach(region -> spread(region, 1, ratios, solubilities));
    ratios.forEach(
        (pair, ratio) -> {
          double implied = solubilities[pair.get(1)] / solubilities[pair.get(0)];
          if (Math.abs(implied / ratio - 1) > 1e-6) {
            throw species
                .place(KEY)
                .error(
                    "the ratio between "
                        + mesh.regions().get(pair.get(0)).name()
                        + " and "
                        + mesh.regions().get(pair.get(1)).name()
                        + " is "
                        + Numbers.brief(ratio)
                        + ", but "
                        + Numbers.brief(implied)
                        + " by way of other regions, so the species would circulate for ever; give"
                        + " each pair that touches a ratio that agrees");
          }
        });
    return solubilities;
  }

  private static void spread(
      int region, double solubility, Map<List<Integer>, Double> ratios, double[] solubilities) {
    solubilities[region] = solubility;
    ratios.forEach(
        (pair, ratio) -> {
          if (pair.get(0) == region && solubilities[pair.get(1)] == 0) {
            spread(pair.get(1), solubility * ratio, ratios, solubilities);
          }
        });
  }

  /** The faces between the domain's regions, from both sides. */
  private static IntStream inner(Domain domain) {
    return Arrays.stream(domain.mesh().topology().interfaces())
        .filter(face -> domain.contains(Faces.element(face)) && !domain.isOuter(face));
  }
}
