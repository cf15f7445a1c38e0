package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which material fills each region of one mesh. */
public final class Materials {
  public static final Key<List<Name>> REGIONS =
      Key.optional(
          "regions",
          Types.NAMES,
          "the regions that it fills; by default the one of its own name, and all of them if it is"
              + " the only material");
  public static final Key<Expression> DENSITY =
      Key.optional("density", Values.POSITIVE, "mass per volume");

  public static final Key<Expression> REFERENCE_TEMPERATURE =
      Key.optional(
          "reference_temperature",
          Values.ANY,
          "the temperature that gives no buoyancy and no thermal strain; by default 0");
  public static final Key<Expression> THICKNESS =
      Key.optional(
          "thickness",
          Values.SECTION,
          "of shells, of a planar mesh, and of bars in two dimensions; by default the mesh file's"
              + " first attribute");
  public static final Key<Expression> AREA =
      Key.optional(
          "area",
          Values.SECTION,
          "the cross-section of bars; by default the mesh file's first attribute");

  private final Mesh mesh;
  private @Nullable Expression section;
  private final Place place;
  private final Map<Integer, Section> byRegion = new HashMap<>();

  /** Regions that this mesh lacks are passed over, since another mesh may have them. */
  public Materials(Mesh mesh, Map<String, Section> materials, Place place) {
    this.mesh = mesh;
    this.place = place;
    materials.forEach(
        (name, material) -> {
          IntStream regions =
              materials.size() == 1 && !material.has(REGIONS)
                  ? IntStream.range(0, mesh.regions().size())
                  : regionsOf(name, material).stream()
                      .flatMapToInt(
                          region -> Arrays.stream(Label.find(mesh.regions(), region.text())))
                      .distinct();
          regions.forEach(
              region -> {
                Section other = byRegion.put(region, material);
                if (other != null) {
                  throw material
                      .place()
                      .error(
                          "fills the region "
                              + mesh.regions().get(region).name()
                              + ", which "
                              + other.place().path()
                              + " fills too; give each region one material");
                }
              });
        });
  }

  /** The regions that a material names, if it is not the only one. */
  public static List<Name> regionsOf(String name, Section material) {
    return material.find(REGIONS).orElse(List.of(new Name(name, material.place())));
  }

  /** The area or thickness that the elements of each region stand for; 1 for solids. */
  public Expression section() {
    if (section == null) {
      int[] dimensions = new int[mesh.regions().size()];
      BitSet unsized = new BitSet();
      for (int element = 0; element < mesh.elementCount(); element++) {
        dimensions[mesh.region(element)] |= 1 << mesh.type(element).dimension();
        unsized.set(
            mesh.region(element),
            unsized.get(mesh.region(element)) || !(mesh.metadata().section(element) > 0));
      }
      boolean mixed = Integer.bitCount(Arrays.stream(dimensions).reduce(0, (a, b) -> a | b)) > 1;
      section =
          ByRegion.over(
              mesh,
              place,
              region -> section(region, dimensions[region], !unsized.get(region), mixed));
    }
    return section;
  }

  private Expression section(int region, int dimensions, boolean hasAttribute, boolean mixedMesh) {
    String name = mesh.regions().get(region).name();
    if (Integer.bitCount(dimensions) > 1) {
      return Undefined.because(
          place,
          "the region "
              + name
              + " mixes solids, shells or bars; give each kind a region of its own");
    }
    int dimension = Integer.numberOfTrailingZeros(dimensions);
    List<Key<Expression>> keys =
        switch (dimension) {
          case 3 -> List.of();
          case 2 -> List.of(THICKNESS);
          default -> mesh.dimension() == 2 ? List.of(AREA, THICKNESS) : List.of(AREA);
        };
    Optional<Section> material = Optional.ofNullable(byRegion.get(region));
    Optional<Expression> given =
        keys.stream()
            .flatMap(key -> material.flatMap(found -> found.find(key)).stream())
            .findFirst();
    if (given.isPresent() || dimension == mesh.dimension()) {
      return given.orElse(Expression.ONE);
    } else if (hasAttribute) {
      return MeshMetadata.Attribute.SECTION.of();
    } else if (!mixedMesh) {
      return Expression.ONE;
    }
    return Undefined.because(
        material.map(Section::place).orElse(place),
        "the "
            + (dimension == 1 ? "bars" : "shells")
            + " of the region "
            + name
            + " need their "
            + keys.get(0).name()
            + "; add it to their material");
  }

  public Expression byRegion(IntFunction<Expression> value) {
    return ByRegion.over(mesh, place, value);
  }

  public Collection<Section> all() {
    return byRegion.values().stream().distinct().toList();
  }

  public Optional<Section> in(int region) {
    return Optional.ofNullable(byRegion.get(region));
  }

  public boolean has(Key<?> property, int region) {
    Section material = byRegion.get(region);
    return material != null && material.has(property);
  }

  /**
   * A property in every region. A material that lacks it is an error only if the equations use it
   * there.
   */
  public Expression get(Key<Expression> property, String purpose) {
    return get(property, purpose, material -> material.get(property));
  }

  /** An expression made of a property and the rest of its material, with the same rule. */
  public Expression get(Key<?> property, String purpose, Function<Section, Expression> value) {
    return ByRegion.over(
        mesh,
        place,
        region -> {
          Section material = byRegion.get(region);
          if (material == null) {
            return Undefined.because(
                place,
                "no material fills the region "
                    + mesh.regions().get(region).name()
                    + ", and "
                    + purpose
                    + " needs its "
                    + property.name()
                    + "; add one");
          }
          return material.has(property)
              ? value.apply(material)
              : Undefined.because(
                  material.place(),
                  "has no " + property.name() + ", which " + purpose + " needs; add it");
        });
  }

  public Expression orElse(Key<Expression> property, Expression fallback) {
    return ByRegion.over(
        mesh,
        place,
        region ->
            Optional.ofNullable(byRegion.get(region))
                .flatMap(material -> material.find(property))
                .orElse(fallback));
  }

  /** The material of each region of a domain that has one. */
  public Stream<Section> within(Domain domain) {
    return domain.regions().boxed().flatMap(region -> in(region).stream());
  }
}
