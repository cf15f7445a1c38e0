package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Translates a MATERIAL block of COYOTE. */
record CoyoteMaterial(CoyoteBlock block, CoyoteValues values, CaseDraft draft) {
  static final String KEYWORDS =
      """
      DENSITY, SPECIFIC HEAT, CONDUCTIVITY, TENSOR ROTATION, LATENT HEAT, SOLIDUS TEMPERATURE, LIQUIDUS TEMPERATURE, ENTHALPY,
      PHASE CHANGE, EMISSIVITY, VOLUME HEATING, INITIAL TEMPERATURE, REACTIVE MIXTURE, SPECIES, SPECIES PHASE, FRACTION CONDENSED,
      INITIAL CONCENTRATION, MINIMUM CONCENTRATION, STERIC COEFFICIENTS, PREEXPONENTIAL FACTOR, LPREEXPONENTIAL FACTOR,
      ACTIVATION ENERGY, ENERGY RELEASE, CONCENTRATION EXPONENTS, STOICHIOMETRIC COEFFICIENTS, CHEMISTRY ACTIVATION TEMPERATURE
      """;

  String name() {
    return block.opener.word(1);
  }

  double initialTemperature() {
    return block.number("INITIAL TEMPERATURE").orElse(0.0);
  }

  boolean hasGases() {
    return isReactive()
        && block.all("SPECIES PHASE").stream()
            .anyMatch(
                card ->
                    IntStream.range(0, card.size())
                        .anyMatch(i -> CoyoteBlock.says(card, i, "GAS")));
  }

  boolean isReactive() {
    return !block.all("REACTIVE MIXTURE").isEmpty();
  }

  void write(List<String> regions, int dimension) {
    CaseMap keys = draft.material(block.opener, name()).set("regions", regions);
    boolean orthotropic =
        block.opener.has(2)
            && CoyoteBlock.choice(block.opener, 2, "ISOTROPIC", "ORTHOTROPIC")
                .equals("ORTHOTROPIC");
    Card conductivity = block.needed("CONDUCTIVITY");
    if (orthotropic) {
      keys.set(
          conductivity,
          "conductivity",
          values.several(
              conductivity,
              routines(
                  "USRCON", "the conductivity", List.of("11", "22", "33").subList(0, dimension))));
      block.one("TENSOR ROTATION").ifPresent(card -> keys.set(card, "axes", axes(card, dimension)));
    } else {
      int given = conductivity.isNumber(0) ? 1 : 2;
      keys.set(
          conductivity,
          "conductivity",
          values.of(conductivity.slice(0, given), routine("USRCON", "the conductivity")));
      if (conductivity.size() > given) {
        draft.noEffect(
            conductivity, "further conductivities of a material that is not ORTHOTROPIC");
      }
    }
    property(keys, "DENSITY", "density", "USRDEN");
    property(keys, "EMISSIVITY", "emissivity", "USREMS");
    property(keys, "VOLUME HEATING", "heat_source", "USRVHS");
    Optional<String> melting = block.one("PHASE CHANGE").map(this::meltingProperty);
    if (melting.equals(Optional.of("ENTHALPY"))) {
      block.needed("ENTHALPY");
      property(keys, "ENTHALPY", "enthalpy", "USRENT");
    } else {
      property(keys, "SPECIFIC HEAT", "specific_heat", "USRCP");
      melting.ifPresent(
          method ->
              Stream.of("LATENT HEAT", "SOLIDUS TEMPERATURE", "LIQUIDUS TEMPERATURE")
                  .forEach(
                      keyword ->
                          keys.set(
                              block.one(keyword).orElse(block.opener),
                              keyword
                                  .replace(" TEMPERATURE", "")
                                  .replace(' ', '_')
                                  .toLowerCase(Locale.ROOT),
                              block.number(keyword).orElse(0.0))));
    }
    block
        .one("REACTIVE MIXTURE")
        .ifPresent(
            card -> new CoyoteReactions(block, card, draft).write(keys.in(card, "reactions")));
  }

  private String meltingProperty(Card card) {
    String property =
        card.has(0) ? CoyoteBlock.choice(card, 0, "SPECIFIC HEAT", "ENTHALPY") : "SPECIFIC HEAT";
    Card method = card.from(card.has(0) ? CoyoteBlock.length(property) : 1).endingBefore(1);
    if (method.has(0)) {
      draft.noEffect(
          method,
          "the derivative method "
              + CoyoteBlock.choice(method, 0, "SPATIAL", "TIME")
              + "; the enthalpy itself is conserved");
    }
    return property;
  }

  private void property(CaseMap keys, String keyword, String key, String routine) {
    block
        .one(keyword)
        .ifPresent(
            card -> {
              String value =
                  values.of(card, routine(routine, "the " + keyword.toLowerCase(Locale.ROOT)));
              // A steady deck may well give the default of 0.
              if (!value.equals("0") || key.equals("emissivity")) {
                keys.set(card, key, value);
              }
            });
  }

  private List<List<String>> axes(Card card, int dimension) {
    List<String> parts =
        List.of("XX", "YX", "ZX", "XY", "YY", "ZY").subList(0, dimension == 2 ? 2 : 6);
    List<String> all =
        CoyoteBlock.says(card, 0, "USER")
            ? values.several(card, routines("USRROT", "the projection", parts))
            : IntStream.range(0, parts.size())
                .mapToObj(i -> CaseMap.text(card.endingBefore(6).real(i, i == 0 || i == 4 ? 1 : 0)))
                .toList();
    return dimension == 2 ? List.of(all) : List.of(all.subList(0, 3), all.subList(3, 6));
  }

  private CoyoteValues.Routine routine(String routine, String meaning) {
    return new CoyoteValues.Routine(routine, name(), meaning);
  }

  private List<CoyoteValues.Routine> routines(String routine, String meaning, List<String> parts) {
    return parts.stream().map(part -> routine(routine + part, meaning + " " + part)).toList();
  }
}
