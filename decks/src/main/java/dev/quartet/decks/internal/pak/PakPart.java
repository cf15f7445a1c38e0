package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ConditionSets;
import dev.quartet.decks.internal.common.MeshDraft;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.model.internal.value.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The mesh of the tissue or of the pipes, and the deck's nodal data on it. */
final class PakPart {
  final MeshDraft mesh;

  /** The deck's index of each node. */
  final int[] nodes;

  private final PakModel model;
  private final CaseDraft draft;

  /** The results that a restart continues from. */
  private final Optional<Path> earlier;

  PakPart(
      PakModel model,
      List<PakGroups.Element> elements,
      Function<PakGroups.Element, String> region,
      String suffix,
      CaseDraft draft) {
    this.model = model;
    this.draft = draft;
    earlier =
        model.controls.continued.map(card -> earlierResults(card, suffix, model.controls, draft));
    nodes =
        elements.stream()
            .flatMap(element -> element.nodes().stream())
            .mapToInt(node -> node)
            .sorted()
            .distinct()
            .toArray();
    mesh = new MeshDraft(draft, elements.get(0).card(), PakDeck.dimension(model), suffix);
    Arrays.stream(nodes)
        .forEach(node -> mesh.addNode(node + 1, model.points.get(node).position().toArray()));
    elements.forEach(
        element ->
            mesh.addElement(
                element.number(),
                List.of(ElementType.BAR2, ElementType.QUAD4, ElementType.HEX8)
                    .get(element.dimension() - 1),
                element.nodes().stream()
                    .mapToInt(node -> Arrays.binarySearch(nodes, node))
                    .toArray(),
                region.apply(element)));
  }

  /** Pipes in a tissue have a results file of their own, and so an option of their own. */
  private static Path earlierResults(
      Card card, String suffix, PakControls controls, CaseDraft draft) {
    Path file =
        draft.results(
            card,
            "restart" + CaseDraft.identifier(suffix),
            "the earlier run's results" + suffix + ".exo in place of ZITEMP");
    double last = CaseDraft.timeOf(card, file, 0);
    if (controls.isTransient() && last != controls.start) {
      draft.warnOnce(
          card,
          "the earlier results end at t = "
              + CaseMap.text(last)
              + ", but this run starts from them at VREMO = "
              + CaseMap.text(controls.start)
              + "; make the two equal to continue the time functions");
    }
    return file;
  }

  /** On a restart, an initial value that is the last one in the earlier results. */
  private Optional<CaseMap> restarted() {
    return earlier.map(
        file ->
            new CaseMap(model.controls.continued.orElseThrow().place())
                .set("file", file.toString()));
  }

  Object of(String name, ToDoubleFunction<PakModel.Point> value) {
    return mesh.nodal(
        name, Arrays.stream(nodes).mapToObj(model.points::get).mapToDouble(value).toArray());
  }

  /** The {@code fallback} is for when no node has a value that matters. */
  Object of(String name, ToDoubleFunction<PakModel.Point> value, double fallback) {
    return Arrays.stream(nodes)
            .allMatch(node -> Double.isNaN(value.applyAsDouble(model.points.get(node))))
        ? fallback
        : of(name, value);
  }

  Object of(String name, PakCoefficients row, int index, double unused) {
    return mesh.nodal(name, row.at(index, nodes, unused));
  }

  /** A diffusivity, which is 0 in the regions whose group has INDIFUSE = 0. */
  Object diffusivity(
      Map<String, PakGroups.Element> regions, Function<PakGroups.Element, Object> value) {
    return CaseMap.byRegion(
        regions.values().iterator().next().card().place(),
        regions,
        element -> model.groups.diffuses(element.group()) ? value.apply(element) : 0);
  }

  /** Adds Dirichlet conditions where the deck prescribes an unknown. */
  void addDirichlet(
      CaseMap owner, String name, String key, Map<Integer, PakModel.PrescribedValue> cards) {
    Map<Integer, ConditionSets> byFunction = new TreeMap<>();
    own(cards)
        .forEach(
            (node, prescribed) ->
                byFunction
                    .computeIfAbsent(prescribed.function(), function -> new ConditionSets())
                    .atNode(prescribed.card(), node, prescribed.factor() + 0.0));
    byFunction.forEach(
        (function, sets) ->
            sets.pieces(mesh, name + "_by_" + function, ConditionSets.FEW)
                .forEach(
                    piece -> {
                      Object curve =
                          function == 0
                              ? 1.0
                              : PakModel.table(piece.card(), "t", model.function(function));
                      if (curve instanceof CaseMap) {
                        draft.root().in("parameters").set("function_" + function, curve);
                      }
                      piece
                          .addTo(owner, "boundaries")
                          .set(
                              key,
                              curve.equals(1.0)
                                  ? piece.value()
                                  : CaseMap.formula(
                                      "%s*%s",
                                      piece.value(),
                                      curve instanceof CaseMap ? "function_" + function : curve));
                    }));
  }

  /** The initial values. Prescribed values apply from the start, unless this is a restart. */
  Object start(String name, double elsewhere, Map<Integer, PakModel.PrescribedValue> cards) {
    Optional<CaseMap> restarted = restarted();
    if (restarted.isPresent()) {
      return restarted.get();
    }
    double[] values = DoubleStream.generate(() -> elsewhere).limit(nodes.length).toArray();
    own(cards)
        .forEach(
            (node, prescribed) ->
                values[node] =
                    prescribed.factor()
                        * (prescribed.function() == 0
                            ? 1
                            : at(model.function(prescribed.function()), model.controls.start)));
    return mesh.initial("start_of_" + name, List.of(values));
  }

  private static double at(List<double[]> rows, double time) {
    return rows.size() == 1
        ? rows.get(0)[1]
        : new Table(
                rows.stream().mapToDouble(row -> row[0]).toArray(),
                rows.stream().mapToDouble(row -> row[1]).toArray(),
                false)
            .apply(time);
  }

  private Map<Integer, PakModel.PrescribedValue> own(Map<Integer, PakModel.PrescribedValue> cards) {
    Map<Integer, PakModel.PrescribedValue> own = new LinkedHashMap<>();
    cards.forEach((node, card) -> own.put(Arrays.binarySearch(nodes, node), card));
    own.keySet().removeIf(index -> index < 0);
    own.values().forEach(model::use);
    return own;
  }

  void adhere(CaseMap species, String name, PakMolecule molecule, int index) {
    if (molecule.attachment.flag(index) != 0) {
      if (species.has("adhesion")) {
        throw molecule.attachment.flags.unsupported(
            "adhesion to several types of cell", "flag one");
      }
      species
          .in(molecule.attachment.flags, "adhesion")
          .set("attachment", of(name + "_attachment", molecule.attachment, index, 0))
          .set("detachment", of(name + "_detachment", molecule.detachment, index, 0));
      restarted().ifPresent(start -> species.in("adhesion").set("initial", start));
    }
  }
}
