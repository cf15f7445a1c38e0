package dev.quartet.decks.internal.nachos;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Translates the FORMKF command of NACHOS, which selects the equations. */
record NachosProblem(Card card, NachosElements elements, CaseDraft draft) {
  boolean isAxisymmetric() {
    return option(1, "PLANAR", "AXISYM").equals("AXISYM");
  }

  boolean isThermal() {
    return !option(2, "ISOTHERMAL", "FORCED", "FREE").equals("ISOTHERMAL");
  }

  boolean isBuoyant() {
    return card.word(2).equals("FREE") && flows();
  }

  boolean flows() {
    return !fluids().isEmpty();
  }

  boolean allDissipate() {
    return isThermal() && fluids().values().stream().allMatch(NachosMaterial::dissipates);
  }

  List<String> species() {
    return Stream.of(6, 7)
        .filter(card::has)
        .map(index -> NachosDeck.word(card, index, "AUXVAR1", "AUXVAR2"))
        .distinct()
        .sorted()
        .toList();
  }

  private String option(int index, String... options) {
    return card.has(index) ? NachosDeck.word(card, index, options) : options[0];
  }

  private Map<String, NachosMaterial> fluids() {
    Map<String, NachosMaterial> fluids = new LinkedHashMap<>(elements.regions);
    fluids.values().removeIf(material -> !material.flows());
    return fluids;
  }

  void write() {
    draft.root().set(card, "geometry", isAxisymmetric() ? "axisymmetric" : "planar");
    if (!flows() && !isThermal()) {
      throw card.error(
          "all elements are solid and the problem is ISOTHERMAL, so there is nothing to solve");
    }
    draft.problems().forEach(elements.regions.values(), material -> material.write(this));
    if (flows()) {
      writeFlow(draft.root().in("subsystems").in(card, "flow"));
    }
    if (isThermal()) {
      draft
          .root()
          .in("subsystems")
          .in(card, "heat")
          .set(
              "initial",
              CaseMap.byRegion(card.place(), elements.regions, NachosMaterial::initialTemperature));
      draft.extremes("T", "T");
    }
    for (String name : species()) {
      CaseMap keys = draft.subsystem("transport").in("species").in(card, name);
      Stream.of("capacity", "carried", "diffusivity", "source", "initial", "expansion", "reference")
          .limit(isBuoyant() ? 7 : 5)
          .forEach(
              key ->
                  keys.set(
                      key,
                      CaseMap.byRegion(
                          card.place(),
                          elements.regions,
                          material -> material.species(name.charAt(6) - '0', key))));
      draft.extremes(name, name);
    }
  }

  private void writeFlow(CaseMap flow) {
    if (option(3, "MIXED", "PENALTY").equals("PENALTY")) {
      if (option(5, "LINEAR", "BILINEAR").equals("BILINEAR")) {
        draft.noEffect(
            card.pick(5), "BILINEAR; the penalty method has a linear pressure in each element");
      }
      flow.set("pressure", "penalty").set("penalty", card.real(4) == 0 ? 1e-8 : card.real(4));
    } else if (option(5, "BILINEAR", "LINEAR").equals("LINEAR")) {
      flow.set("pressure", "discontinuous");
    }
    if (isBuoyant()) {
      flow.set(
          "gravity",
          Stream.of(0, 1)
              .map(
                  axis ->
                      CaseMap.byRegion(card.place(), fluids(), material -> material.gravity(axis)))
              .toList());
    }
    if (allDissipate()) {
      flow.set("dissipation", true);
    }
    Stream.of("u", "v", "p").forEach(name -> draft.extremes(name, name));
  }
}
