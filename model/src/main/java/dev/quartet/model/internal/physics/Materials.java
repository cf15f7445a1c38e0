package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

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

  private final Mesh mesh;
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

  public boolean has(Key<?> property, int region) {
    Section material = byRegion.get(region);
    return material != null && material.has(property);
  }

  /** A property. Where a material lacks it, that is a fault only if the equations do use it. */
  public Expression get(Key<Expression> property, String purpose) {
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
          return material
              .find(property)
              .orElseGet(
                  () ->
                      Undefined.because(
                          material.place(),
                          "has no " + property.name() + ", which " + purpose + " needs; add it"));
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
}
