package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Translates the 1D elements of a PAK-KTM deck into a pipes subsystem. Pipes with equal data share
 * a region.
 */
final class PakPipes {
  private static final int VISCOSITY = 2;
  private static final int DIFFUSIVITY = 3;
  private static final int LEAK = 6;
  private static final int WALL = 7;

  private final PakModel model;
  private final CaseDraft draft;
  private final PakPart part;
  private final Card first;
  private final Map<String, PakGroups.Element> regions = new LinkedHashMap<>();

  PakPipes(PakModel model, List<PakGroups.Element> elements, String suffix, CaseDraft draft) {
    this.model = model;
    this.draft = draft;
    first = elements.get(0).data();
    Map<List<Object>, String> names = new HashMap<>();
    part =
        new PakPart(
            model,
            elements,
            element -> {
              List<Object> key =
                  List.of(element.data().fields(), model.groups.diffuses(element.group()));
              String region = names.computeIfAbsent(key, absent -> "pipes_" + (names.size() + 1));
              if (regions.putIfAbsent(region, element) != null) {
                // This pipe's card equals that of the region's first pipe, so it counts as used.
                element.data().use();
              }
              return region;
            },
            suffix,
            draft);
  }

  void write(boolean inTissue) {
    CaseMap pipes =
        draft
            .root()
            .in("subsystems")
            .in(first, "pipes")
            .set("diameter", each(card -> (card.real(0) + card.real(1)) / 2));
    boolean leaks = inTissue && model.groups.areConnected();
    if (model.controls.convects) {
      pipes.set("viscosity", each(card -> card.real(VISCOSITY)));
      part.addDirichlet(
          pipes,
          "pipe_pressure",
          "pressure",
          model.pressures.getOrDefault(PakControls.VESSEL_PRESSURE, Map.of()));
      draft.extremes("flow_rate", "flow_rate");
    } else {
      pipes
          .set("viscosity", 1)
          .add(first, "boundaries")
          .set("where", part.mesh.nameNodes("still", IntStream.range(0, part.nodes.length)))
          .set("pressure", 0);
    }
    if (leaks && model.controls.has(PakControls.TISSUE_PRESSURE)) {
      pipes
          .set("tissue", "extracellular_pressure")
          .set("filtration", each(card -> card.real(LEAK)));
    }
    for (PakMolecule molecule : model.molecules) {
      String name = molecule.name("pipe");
      Map<Integer, PakModel.PrescribedValue> prescribed =
          molecule.prescribed.getOrDefault(PakControls.VESSEL, Map.of());
      CaseMap keys =
          pipes
              .in("species")
              .in(name)
              .set("initial", part.start(name, molecule.start(0), prescribed))
              .set(
                  "diffusivity",
                  part.diffusivity(
                      regions,
                      flaggedOr(name + "_diffusivity", molecule.diffusivity, DIFFUSIVITY)));
      part.addDirichlet(keys, name, "value", prescribed);
      part.adhere(keys, name, molecule, PakMolecule.PIPE);
      if (leaks && model.controls.has(PakControls.TISSUE)) {
        Object permeability =
            CaseMap.byRegion(
                first.place(), regions, flaggedOr(name + "_permeability", molecule.wall, WALL));
        if (!CaseMap.text(permeability).equals("0")) {
          model.groups.noteWallDiffusion(first);
        }
        keys.in("exchange")
            .set("to", molecule.name("extracellular"))
            .set("permeability", permeability)
            .set(
                "partition", part.of(name + "_partition", molecule.partition, PakMolecule.PIPE, 1));
      }
      draft.monitor(first, name + "_mean").set("mean", name);
    }
    part.mesh.finish(inTissue ? pipes : draft.root());
  }

  private Object each(Function<Card, Object> value) {
    return CaseMap.byRegion(first.place(), regions, element -> value.apply(element.data()));
  }

  /** The molecule's own value, or without one that of the element. */
  private Function<PakGroups.Element, Object> flaggedOr(
      String name, PakCoefficients row, int index) {
    if (row.flag(PakMolecule.PIPE) == 0) {
      return element -> element.data().real(index);
    }
    Object value = part.of(name, row, PakMolecule.PIPE, 0);
    return element -> value;
  }
}
