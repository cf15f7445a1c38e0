package dev.quartet.decks.internal.nachos;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Translates a card of the MATERIALS command of NACHOS.
 *
 * @param fluid the card of the fluid that fills a porous material; otherwise the material's own
 *     card
 */
record NachosMaterial(Card card, Card fluid, Optional<Card> auxiliary, CaseDraft draft) {
  private static final String[] KINDS = {"NEWTONIAN", "NNEWTONIAN", "SOLID", "POROUS", "AUXDATA"};
  private static final String FIELDS =
      ",,, density, viscosity, specific heat, conductivity, expansion, gx, gy, variable properties,"
          + " heat source, dissipation, T0, initial temperature";
  private static final String POROUS_FIELDS =
      ",,,,,,,, effective capacitance, effective conductivity, variable properties, heat source,"
          + " initial temperature";
  private static final String AUXILIARY_FIELDS =
      ",,, C1, D1, gamma1, Q1, c10, initial c1, C2, D2, gamma2, Q2, c20, initial c2";

  static Map<Integer, NachosMaterial> read(List<Card> cards, CaseDraft draft) {
    Map<Integer, Card> main = new TreeMap<>();
    Map<Integer, Card> auxiliary = new HashMap<>();
    draft
        .problems()
        .forEach(
            cards,
            card -> {
              if ((NachosDeck.word(card, 1, KINDS).equals("AUXDATA") ? auxiliary : main)
                      .put(card.endingBefore(15).whole(2), card)
                  != null) {
                throw card.error(
                    "another card is for material "
                        + card.text(2)
                        + "; give each a number of its own");
              }
            });
    main.values()
        .forEach(
            card ->
                card.named(card.word(1).equals("POROUS") ? POROUS_FIELDS : FIELDS).pick(0).use());
    auxiliary.forEach(
        (number, card) -> {
          card.named(AUXILIARY_FIELDS).pick(0).use();
          if (!main.containsKey(number)) {
            draft.noEffect(card, "AUXDATA for a material that the deck does not have");
          }
        });
    Map<Integer, NachosMaterial> all = new TreeMap<>();
    main.forEach(
        (number, card) ->
            all.put(
                number,
                new NachosMaterial(
                    card,
                    !card.word(1).equals("POROUS")
                        ? card
                        : Optional.ofNullable(main.get(card.whole(3)))
                            .filter(fluid -> fluid.word(1).endsWith("NEWTONIAN"))
                            .orElseThrow(
                                () ->
                                    card.error(
                                        "material "
                                            + card.text(3)
                                            + " is no fluid; name the one that fills the pores")),
                    Optional.ofNullable(auxiliary.get(number)),
                    draft)));
    return all;
  }

  String name() {
    return CaseDraft.identifier(card.word(0)) + "_" + card.whole(2);
  }

  void dismiss() {
    auxiliary.ifPresent(Card::use);
    draft.noEffect(card, "a material that no element has");
  }

  boolean flows() {
    return !card.word(1).equals("SOLID");
  }

  boolean dissipates() {
    return !isPorous()
        && flows()
        && card.has(12)
        && NachosDeck.word(card, 12, "NONE", "DISSIPATE").equals("DISSIPATE");
  }

  double initialTemperature() {
    return card.real(isPorous() ? 12 : 14);
  }

  /** In NACHOS, positive gravity points against the axis. */
  Object gravity(int axis) {
    return !fluid.word(8).equals("VARIABLE")
        ? -fluid.real(8 + axis)
        : "-"
            + draft.subroutine(
                fluid, "USRGRV" + "XY".charAt(axis), "", "gravity against " + "xy".charAt(axis));
  }

  void write(NachosProblem problem) {
    if (!flows() && !problem.isThermal()) {
      return;
    }
    CaseMap keys =
        draft.material(card, name()).set("regions", name()).setUnlessZero("density", fluid.real(3));
    Object viscosity =
        !flows()
            ? 0
            : isPorous() ? fluid.real(4) : varying(card.real(4), "USRVIS", "the viscosity");
    if (flows()) {
      keys.set("viscosity", viscosity);
    }
    if (isPorous()) {
      keys.in("porous")
          .set("permeability", card.real(4))
          .set("porosity", card.real(6))
          .setUnlessZero("forchheimer", card.real(7))
          .setUnlessZero(
              "effective_viscosity", varying(card.real(5), "USRVIS", "the effective viscosity"))
          .setUnlessZero("effective_capacity", problem.isThermal() ? card.real(8) : 0.0);
    }
    if (problem.isThermal()) {
      Object source = source(card, 11, "USRVHS", "the heat source");
      keys.setUnlessZero("specific_heat", fluid.real(5))
          .set("conductivity", varying(card.real(isPorous() ? 9 : 6), "USRCON", "the conductivity"))
          .setUnlessZero(
              "heat_source",
              dissipates() && !problem.allDissipate()
                  ? CaseMap.formula("%s + %s*shear_rate^2", source, viscosity)
                  : source);
    }
    if (problem.isBuoyant() && flows()) {
      keys.set("expansion", varying(fluid.real(7), "USREXT", "the thermal expansion"))
          .set("reference_temperature", fluid.real(13));
    }
  }

  /** The value of a species' key, for the auxiliary variable 1 or 2. */
  Object species(int number, String key) {
    Card data =
        auxiliary
            .orElseThrow(
                () ->
                    card.error(
                        "FORMKF asks for auxiliary variables, so this material needs an AUXDATA"
                            + " card; add it"))
            .from(6 * number - 3);
    return switch (key) {
      case "capacity", "carried" -> data.real(0);
      case "diffusivity" -> varying(data.real(1), "USRDIF" + number, "the diffusivity");
      case "expansion" -> flows() ? varying(data.real(2), "USREX" + number, "the expansion") : 0.0;
      case "source" -> source(data, 3, "USRVS" + number, "the source");
      case "reference" -> data.real(4);
      default -> data.real(5);
    };
  }

  private boolean isPorous() {
    return card.word(1).equals("POROUS");
  }

  private Object varying(double constant, String routine, String meaning) {
    boolean varies =
        card.word(1).equals("NNEWTONIAN")
            || (card.has(10)
                && NachosDeck.word(card, 10, "CONSTANT", "VARIABLE").equals("VARIABLE"));
    return varies
        ? draft.subroutine(
            card, routine, card.text(2), meaning + " (the card has " + CaseMap.text(constant) + ")")
        : constant;
  }

  private Object source(Card data, int index, String routine, String meaning) {
    return data.word(index).equals("VARIABLE")
        ? draft.subroutine(data, routine, card.text(2), meaning)
        : data.real(index);
  }
}
