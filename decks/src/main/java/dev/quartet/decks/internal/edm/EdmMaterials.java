package dev.quartet.decks.internal.edm;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Translates blocks 12 to 14 of an EDM deck: the materials. A material is a list of formulas:
 * modulus, Poisson's ratio, expansion, density, capacity, and optionally nine orthotropic
 * constants.
 */
final class EdmMaterials {
  private static final List<String> NAMES =
      List.of(
          "E0", "PR", "CT0", "RHO", "CP", "E1", "E2", "E3", "PR12", "PR13", "PR23", "G12", "G13",
          "G23");
  private static final int PLAIN = 5;

  /** A region's material: its formulas, or their values at the nodes. */
  private record Material(Card card, String name, List<String> formulas, List<double[]> nodal) {}

  final Card flags;
  final boolean isTransient;
  final boolean nonlinear;
  final boolean thermal;

  private final EdmRecords records;
  private final EdmGeometry geometry;
  private final CaseDraft draft;
  private final Material[] ofElement;
  private final Set<Integer> numbers = new HashSet<>();
  private final Map<String, List<Object>> values = new HashMap<>();

  EdmMaterials(EdmRecords records, EdmGeometry geometry, CaseDraft draft) {
    this.records = records;
    this.geometry = geometry;
    this.draft = draft;
    flags = records.next(4, "block 12");
    isTransient = flags.whole(1, "ISTRANS", 0, 1) == 1;
    nonlinear = flags.whole(2, "ISNONLI", 0, 1) == 1;
    thermal = flags.whole(3, "ISTM", 0, 1) == 1;
    int count =
        flags.whole(0, "NMATGRP", -records.cards().remaining(), records.cards().remaining());
    ofElement = new Material[geometry.elements.size()];
    if (count < 0 && !nonlinear) {
      readByNode(-count);
    } else {
      IntStream.range(0, Math.abs(count)).forEach(i -> readGroup());
    }
  }

  String nameOf(int element) {
    EdmGeometry.Element own = geometry.elements.get(element);
    return Optional.ofNullable(ofElement[element])
        .orElseThrow(
            () ->
                own.card()
                    .error(
                        "the deck has no material " + own.material() + "; add it after block 12"))
        .name;
  }

  private IntStream elementsOf(int material) {
    return IntStream.range(0, ofElement.length)
        .filter(element -> geometry.elements.get(element).material() == material);
  }

  private void readGroup() {
    Card card = records.next(1, "a material");
    int number = Math.abs(card.whole(0));
    if (!numbers.add(number)) {
      throw card.error("another material has this number; give each its own");
    } else if (elementsOf(number).findAny().isEmpty()) {
      draft.noEffect(card.pick(0), "material " + number + ", which no element has");
    }
    if (card.whole(0) < 0 && !nonlinear) {
      spread(
          card,
          number,
          IntStream.range(0, geometry.mostNodes())
              .mapToObj(i -> row(records.next(1, "a node's material"), 0, false))
              .toList());
      return;
    }
    Material material =
        new Material(
            card, "material_" + number, nonlinear ? laws() : row(card, 1, true), List.of());
    elementsOf(number).forEach(element -> ofElement[element] = material);
    if (!nonlinear
        && material.formulas.get(0).matches(".*\\b[xyz]\\b.*")
        && elementsOf(number).count() > 1) {
      draft.warnOnce(
          card,
          "the law MTYPE is evaluated in every element, as in the manual; the program repeats its"
              + " values in the group's first element");
    }
  }

  private List<String> row(Card start, int first, boolean graded) {
    int given = 2 + (thermal ? 1 : 0) + (isTransient ? 2 : 0);
    int lists = first + given + (graded ? 4 : 2);
    Card head = records.atLeast(start, lists, "a material");
    int gradings = graded ? head.whole(lists - 3, "N1", 0, 100) : 0;
    boolean orthotropic = head.whole(lists - 2, "MISOT", 0, geometry.unknowns == 3 ? 1 : 0) == 1;
    Card card =
        records.atLeast(
            head,
            lists + gradings + head.whole(lists - 1, "N2", orthotropic ? 9 : 0, 100),
            "a material");
    Card base = card.pick(first).named("E0");
    Card ratio = card.pick(first + 1).named("PR");
    Card expansion = card.slice(first + 2, first + (thermal ? 3 : 2)).named("CT0");
    Card inertia = card.slice(first + given - (isTransient ? 2 : 0), first + given);
    int law = graded ? card.whole(lists - 4, "MTYPE", 0, orthotropic ? 0 : 10) : 0;
    List<String> formulas = new ArrayList<>();
    formulas.add(
        orthotropic
            ? "0"
            : EdmGrading.formula(
                law,
                base,
                card.slice(lists, lists + gradings),
                gradings,
                geometry.dimension,
                draft));
    DoubleStream.concat(
            DoubleStream.of(
                orthotropic || geometry.isHeat() ? 0 : ratio.real(0),
                geometry.isHeat() ? 0 : expansion.real(0),
                inertia.real(0),
                inertia.real(1)),
            Arrays.stream(card.reals(lists + gradings, orthotropic ? NAMES.size() - PLAIN : 0)))
        .forEach(value -> formulas.add(CaseMap.text(value)));
    return formulas;
  }

  private List<String> laws() {
    boolean solid = !geometry.isHeat();
    String variable = solid ? "displacement_x" : "T";
    return Stream.of(true, solid, solid && thermal, isTransient, isTransient)
        .map(
            given -> {
              if (!given) {
                return "0";
              }
              Card start = records.next(2, "a law of block 14");
              int degree = start.whole(0, "the type of a law", 0, 2);
              if (solid && degree > 0) {
                draft.warnOnce(
                    start,
                    "this law follows the program, in which its variable is the displacement along"
                        + " x; the manual names no component");
              }
              Card card =
                  records.atLeast(
                      start,
                      2 + start.whole(1, "the number of its parameters", degree + 1, 100),
                      "a law");
              return CaseMap.formula(
                  String.join(
                      " + ",
                      List.of("%s", "%s*" + variable, "%s*" + variable + "^2")
                          .subList(0, degree + 1)),
                  Arrays.stream(card.reals(2, degree + 1)).boxed().toArray());
            })
        .toList();
  }

  private void readByNode(int count) {
    List<double[]> nodal = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Card card = records.next(3, "a row of block 13");
      List<String> formulas = row(card, 3, true);
      int[] nodes = card.range(0, "node", geometry.nodeCount).toArray();
      if (count == 1 && nodes.length == geometry.nodeCount) {
        Arrays.fill(ofElement, new Material(card, "material", formulas, List.of()));
        return;
      }
      fit(card, nodal, formulas.size());
      for (int k = 0; k < formulas.size(); k++) {
        double[] all = geometry.mesh.evaluate(card, formulas.get(k));
        double[] target = nodal.get(k);
        Arrays.stream(nodes).forEach(node -> target[node] = all[node]);
      }
    }
    IntStream.range(0, geometry.nodeCount)
        .filter(node -> Double.isNaN(nodal.get(0)[node]))
        .findFirst()
        .ifPresent(
            node -> {
              throw flags.error(
                  "no row of block 13 gives node " + (node + 1) + " a material; add one");
            });
    Arrays.fill(ofElement, new Material(flags, "material", List.of(), nodal));
  }

  /**
   * Each element has the same values at its own nodes, so neighbours that disagree go into
   * different regions.
   */
  private void spread(Card card, int number, List<List<String>> rows) {
    List<Material> variants = new ArrayList<>();
    elementsOf(number)
        .forEach(
            element -> {
              IntList nodes = geometry.elements.get(element).nodes();
              if (nodes.size() > rows.size()) {
                throw geometry
                    .elements
                    .get(element)
                    .card()
                    .error("has more nodes than MNODE; raise that");
              }
              Material material =
                  variants.stream()
                      .filter(
                          variant ->
                              IntStream.range(0, nodes.size())
                                  .allMatch(
                                      local -> agrees(variant, nodes.get(local), rows.get(local))))
                      .findFirst()
                      .orElseGet(
                          () -> {
                            variants.add(
                                new Material(
                                    card,
                                    "material_" + number + "_" + (variants.size() + 1),
                                    List.of(),
                                    new ArrayList<>()));
                            return variants.get(variants.size() - 1);
                          });
              for (int local = 0; local < nodes.size(); local++) {
                fit(card, material.nodal, rows.get(local).size());
                for (int k = 0; k < material.nodal.size(); k++) {
                  material.nodal.get(k)[nodes.get(local)] =
                      Double.parseDouble(rows.get(local).get(k));
                }
              }
              ofElement[element] = material;
            });
  }

  private static boolean agrees(Material variant, int node, List<String> row) {
    return Double.isNaN(variant.nodal.get(0)[node])
        || IntStream.range(0, Math.min(row.size(), variant.nodal.size()))
            .allMatch(k -> variant.nodal.get(k)[node] == Double.parseDouble(row.get(k)));
  }

  private void fit(Card card, List<double[]> nodal, int count) {
    if (!nodal.isEmpty() && nodal.size() != count) {
      throw card.unsupported(
          "a material that is orthotropic at some of its nodes only", "give all the same MISOT");
    }
    while (nodal.size() < count) {
      nodal.add(DoubleStream.generate(() -> Double.NaN).limit(geometry.nodeCount).toArray());
    }
  }

  /** Gives a region the material of one of its elements. */
  CaseMap write(String region, int element) {
    Material material = ofElement[element];
    List<Object> all =
        values.computeIfAbsent(
            material.name,
            name ->
                material.nodal.isEmpty()
                    ? List.<Object>copyOf(material.formulas)
                    : IntStream.range(0, material.nodal.size())
                        .mapToObj(
                            k ->
                                geometry.mesh.nodal(
                                    NAMES.get(k) + "_of_" + name, material.nodal.get(k)))
                        .toList());
    CaseMap keys = draft.material(material.card, region);
    if (geometry.isHeat()) {
      keys.set("conductivity", all.get(0));
      return isTransient ? keys.set("density", all.get(3)).set("specific_heat", all.get(4)) : keys;
    } else if (all.size() > PLAIN) {
      keys.set("youngs_modulus", all.subList(5, 8))
          .set("poissons_ratio", all.subList(8, 11))
          .set("shear_modulus", all.subList(11, 14));
    } else {
      keys.set("youngs_modulus", all.get(0)).set("poissons_ratio", all.get(1));
    }
    keys.setUnlessZero("linear_expansion", all.get(2));
    return isTransient
        ? keys.set("density", all.get(3)).setUnlessZero("damping", all.get(4))
        : keys;
  }
}
