package dev.quartet.formats.internal.deck.pak;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.Keys;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The pipes subsystem of a deck's 1D elements. Pipes that are alike share a region. */
final class PakPipes {
  private static final int VISCOSITY = 2;
  private static final int DIFFUSIVITY = 3;
  private static final int LEAK = 6;
  private static final int WALL = 7;

  private final PakModel model;
  private final CaseDraft draft;
  private final PakPart part;
  private final Card first;
  private final Map<String, Card> regions = new LinkedHashMap<>();

  PakPipes(PakModel model, List<PakModel.Element> elements, String suffix, CaseDraft draft) {
    this.model = model;
    this.draft = draft;
    first = elements.get(0).data();
    Map<List<String>, String> names = new HashMap<>();
    part =
        new PakPart(
            model,
            elements,
            element ->
                names.computeIfAbsent(
                    element.data().fields(),
                    key -> {
                      regions.put("pipes_" + (names.size() + 1), element.data());
                      return "pipes_" + (names.size() + 1);
                    }),
            suffix,
            draft);
  }

  void write(boolean inTissue) {
    Keys pipes =
        draft
            .root()
            .in("subsystems")
            .in(first, "pipes")
            .set("diameter", each(card -> (card.real(0) + card.real(1)) / 2));
    boolean leaks = inTissue && model.connected;
    if (model.controls.convects) {
      pipes.set("viscosity", each(card -> card.real(VISCOSITY)));
      part.hold(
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
      Map<Integer, Card> held = molecule.held.getOrDefault(PakControls.VESSEL, Map.of());
      Keys keys =
          pipes
              .in("species")
              .in(name)
              .set("initial", part.start(name, molecule.start[0], held))
              .set(
                  "diffusivity",
                  flaggedOr(name + "_diffusivity", molecule.diffusivity, DIFFUSIVITY));
      part.hold(keys, name, "value", held);
      part.adhere(keys, name, molecule, PakMolecule.PIPE);
      if (leaks && model.controls.has(PakControls.TISSUE)) {
        keys.in("exchange")
            .set("to", molecule.name("extracellular"))
            .set("permeability", flaggedOr(name + "_permeability", molecule.wall, WALL))
            .set(
                "partition", part.of(name + "_partition", molecule.partition, PakMolecule.PIPE, 1));
      }
      draft.monitor(first, name + "_mean").set("mean", name);
    }
    part.mesh.finish(inTissue ? pipes : draft.root());
  }

  private Object each(Function<Card, Object> value) {
    return Keys.byRegion(first.place(), regions, value);
  }

  /** The molecule's own value, or without one that of the element. */
  private Object flaggedOr(String name, PakCoefficients row, int index) {
    return row.flag(PakMolecule.PIPE) != 0
        ? part.of(name, row, PakMolecule.PIPE, 0)
        : each(card -> card.real(index));
  }
}
