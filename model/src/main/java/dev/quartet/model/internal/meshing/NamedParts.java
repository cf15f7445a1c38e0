package dev.quartet.model.internal.meshing;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks up the regions and boundaries that a case names. */
public final class NamedParts {
  /** The name for every outer face. */
  public static final String ALL = "all";

  private static final String REGION = "region:";
  private static final String BOUNDARY = "boundary:";

  /** A point may miss the mesh by this share of an element, as one on a curved wall does. */
  private static final double REACH = 0.1;

  private NamedParts() {}

  public static Locator.Location locate(Domain domain, List<Double> coordinates, Place place) {
    Mesh mesh = domain.mesh();
    double[] point = coordinates.stream().mapToDouble(x -> x).toArray();
    if (point.length != mesh.dimension()) {
      throw place.error("needs " + mesh.dimension() + " coordinates, but has " + point.length);
    }
    Locator.Location location = Locator.nearestElement(mesh, domain.elements(), point);
    if (location.distance() > 0
        && location
            .cell()
            .invert(point)
            .map(reference -> location.cell().type().shape().excess(reference) > REACH)
            .orElse(true)) {
      throw place.error(
          "the point "
              + Points.describe(point)
              + " is outside "
              + regionNames(domain)
              + "; the nearest point within is "
              + Points.describe(location.cell().position(location.reference().toArray())));
    }
    return location;
  }

  /** Where a name may be a region's or a boundary's, a prefix says which. */
  public static boolean meansRegion(Mesh mesh, Name name) {
    return name.text().startsWith(REGION) || hasRegion(mesh, name.text());
  }

  /** The name of a region or a boundary, without any prefix. */
  public static Name regionOrBoundary(Mesh mesh, Name given) {
    requireOneKind(mesh, given);
    Name name =
        new Name(
            given.text().replaceFirst("^(" + REGION + "|" + BOUNDARY + ")", ""), given.place());
    if (!hasRegion(mesh, name.text()) && !hasBoundary(mesh, name.text())) {
      throw unknown(
          "region or boundary",
          name,
          Stream.concat(mesh.regions().stream(), boundaryLabels(mesh).stream()).toList());
    }
    return name;
  }

  /** Refuses a name or number that a solid region shares with a boundary. */
  private static void requireOneKind(Mesh mesh, Name name) {
    int[] regions = Label.find(mesh.regions(), name.text());
    if (hasBoundary(mesh, name.text())
        && IntStream.range(0, mesh.elementCount())
            .anyMatch(
                element ->
                    mesh.type(element).dimension() == mesh.dimension()
                        && Arrays.binarySearch(regions, mesh.region(element)) >= 0)) {
      throw name.place()
          .error(
              Spelling.quote(name.text())
                  + " is both a region and a boundary; write "
                  + REGION
                  + name.text()
                  + " or "
                  + BOUNDARY
                  + name.text());
    }
  }

  public static boolean hasRegion(Mesh mesh, String name) {
    return Label.find(mesh.regions(), name).length > 0;
  }

  public static boolean hasBoundary(Mesh mesh, String name) {
    return name.equals(ALL) || Label.find(boundaryLabels(mesh), name).length > 0;
  }

  public static BitSet regions(Mesh mesh, List<Name> names) {
    BitSet regions = new BitSet();
    for (Name name : names) {
      if (!hasRegion(mesh, name.text())) {
        throw unknown("region", name, mesh.regions());
      }
      Arrays.stream(Label.find(mesh.regions(), name.text())).forEach(regions::set);
    }
    return regions;
  }

  public static BitSet regionsWithin(Domain domain, List<Name> names, Place place) {
    BitSet regions = regions(domain.mesh(), names);
    if (!regions.stream().allMatch(domain::covers)) {
      throw place.error(
          "reaches beyond the subsystem, which is solved in "
              + regionNames(domain)
              + "; name only those");
    }
    return regions;
  }

  /** The faces of some boundaries that touch a domain, each seen once and from within. */
  public static int[] faces(Domain domain, List<Name> names) {
    return names.stream()
        .flatMapToInt(name -> Arrays.stream(faces(domain, name)))
        .sorted()
        .distinct()
        .toArray();
  }

  private static int[] faces(Domain domain, Name name) {
    Mesh mesh = domain.mesh();
    int[] found = Label.find(boundaryLabels(mesh), name.text());
    if (found.length == 0 && name.text().equals(ALL)) {
      return domain.outerFaces().toArray();
    }
    if (found.length == 0) {
      throw unknown(
          "boundary",
          name,
          Stream.concat(boundaryLabels(mesh).stream(), Stream.of(Label.named(ALL))).toList());
    }
    int[] faces =
        domain
            .touching(Arrays.stream(found).flatMap(i -> mesh.boundaries().get(i).faces()))
            .toArray();
    if (faces.length == 0) {
      throw name.place()
          .error(
              "the boundary "
                  + name.text()
                  + " does not touch this subsystem, which is solved in "
                  + regionNames(domain)
                  + "; name one that does");
    }
    return faces;
  }

  public static String regionNames(Domain domain) {
    return Spelling.list(
        domain.regions().mapToObj(region -> domain.mesh().regions().get(region).name()).toList());
  }

  public static List<Label> boundaryLabels(Mesh mesh) {
    return mesh.boundaries().stream().map(Boundary::label).toList();
  }

  public static BadInput unknown(String kind, Name name, List<Label> known) {
    return name.place()
        .error(
            "the mesh has no "
                + kind
                + " "
                + Spelling.quote(name.text())
                + "; "
                + Spelling.nearest(name.text(), known.stream().map(Label::name).toList())
                    .map(near -> "did you mean " + near + "? ")
                    .orElse("")
                + "it has "
                + Spelling.list(known));
  }
}
