package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Mesh;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Translates the plane or solid elements of a PAK-KTM deck into a transport subsystem. */
final class PakTissue {
  private final PakModel model;
  private final PakControls controls;
  private final CaseDraft draft;
  private final PakPart part;
  private final CaseMap transport;
  private final Map<String, PakGroups.Element> regions = new LinkedHashMap<>();
  private final int dimension;

  PakTissue(PakModel model, List<PakGroups.Element> elements, CaseDraft draft) {
    this.model = model;
    this.draft = draft;
    controls = model.controls;
    dimension = PakDeck.dimension(model);
    transport = draft.root().in("subsystems").in(controls.smeared, "transport");
    Map<List<Object>, String> names = new HashMap<>();
    part =
        new PakPart(
            model,
            elements,
            element ->
                names.computeIfAbsent(
                    List.of(element.group(), element.material(), thickness(element)),
                    key -> {
                      regions.put("tissue_" + (names.size() + 1), element);
                      return "tissue_" + (names.size() + 1);
                    }),
            "",
            draft);
  }

  private double thickness(PakGroups.Element element) {
    return dimension == 3 || model.groups.isAxisymmetric() || element.data().real(0) == 0
        ? 1
        : element.data().real(0);
  }

  void write() {
    if (regions.values().stream().anyMatch(element -> thickness(element) != 1)) {
      regions.forEach(
          (region, element) ->
              draft
                  .material(element.data(), region)
                  .set("regions", region)
                  .set("thickness", thickness(element)));
    }
    if (controls.model > 0) {
      writeCapillaries(transport.in("compartments").in("capillary"));
    }
    for (int cell = 0; cell < controls.cells; cell++) {
      int index = cell;
      transport
          .in("compartments")
          .in("cell" + (cell + 1))
          .set("kind", "cell")
          .set(
              "fraction",
              part.of("share_of_cell" + (cell + 1), point -> point.fractions().real(index)))
          .set(
              "diameter",
              part.of(
                  "size_of_cell" + (cell + 1),
                  point ->
                      point.fractions().real(index) == 0
                          ? Double.NaN
                          : point.diameters().real(index),
                  1));
    }
    if (controls.has(PakControls.TISSUE_PRESSURE)) {
      CaseMap flow =
          transport
              .in("compartments")
              .in("extracellular")
              .in("flow")
              .set("hydraulic_conductivity", hydraulic("darcy", 0));
      part.addDirichlet(
          flow,
          "extracellular_pressure",
          "pressure",
          model.pressures.getOrDefault(PakControls.TISSUE_PRESSURE, Map.of()));
      draft.extremes("extracellular_pressure", "extracellular_pressure");
    }
    model.molecules.forEach(this::writeSpecies);
    part.mesh.finish(draft.root());
  }

  private Object hydraulic(String name, int index) {
    return part.of(
        name,
        controls.hydraulics.orElseThrow(
            () -> controls.basic.error("ISMEARED asks for a flow, so ICONV must be 1")),
        index,
        0);
  }

  private void writeCapillaries(CaseMap keys) {
    Object diameter =
        part.of(
            "capillary_diameter",
            point -> point.capillary().real(0) == 0 ? Double.NaN : point.capillary().real(1),
            1);
    keys.set("kind", "vessel")
        .set("fraction", part.of("share_of_capillaries", point -> point.capillary().real(0)))
        .set("diameter", diameter);
    controls
        .diameters
        .filter(card -> Points.length(card.reals(0, dimension)) > 0)
        .ifPresent(card -> keys.set(card, "diameters", card.reals(0, dimension)));
    double usual = controls.smeared.whole(4) != 0 ? controls.smeared.real(5) : 0;
    if (usual != 0 || model.points.stream().anyMatch(point -> point.capillary().real(4) != 0)) {
      keys.set(
          "surface", part.of("capillary_surface", point -> surface(point.capillary(), usual), 1));
    }
    if (controls.has(PakControls.VESSEL_PRESSURE)) {
      CaseMap flow = keys.in("flow").set("viscosity", hydraulic("capillary_viscosity", 2));
      flow.setUnlessZero(
          "filtration",
          controls.has(PakControls.TISSUE_PRESSURE) ? hydraulic("capillary_filtration", 4) : 0);
      part.addDirichlet(
          flow,
          "capillary_pressure",
          "pressure",
          model.pressures.getOrDefault(PakControls.VESSEL_PRESSURE, Map.of()));
      draft.extremes("capillary_pressure", "capillary_pressure");
    }
  }

  /** The node's own coefficient; else the deck's; else that of a round vessel. */
  private static double surface(Card capillary, double usual) {
    if (capillary.real(0) == 0) {
      return Double.NaN;
    } else if (capillary.real(4) != 0) {
      return capillary.real(4);
    }
    return usual != 0 ? usual : 4 / capillary.real(1);
  }

  private void writeSpecies(PakMolecule molecule) {
    String blood = molecule.name("capillary");
    if (controls.has(PakControls.VESSEL)) {
      CaseMap keys =
          species(molecule, "capillary", PakControls.VESSEL)
              .set("in", "capillary")
              .set(
                  "diffusivity",
                  IntStream.range(0, dimension)
                      .mapToObj(
                          axis ->
                              diffusivity(
                                  blood + "_diffusivity_" + "xyz".charAt(axis),
                                  molecule.diffusivity,
                                  2 + axis))
                      .toList());
      part.adhere(keys, blood, molecule, PakMolecule.CAPILLARY);
    } else if (controls.model == 1) {
      transport
          .in("species")
          .in(blood)
          .set("in", "capillary")
          .set("prescribed", PakModel.table(controls.smeared, "t", model.systemic));
      transport.in("results").set(blood, blood);
    }
    if (!controls.has(PakControls.TISSUE)) {
      return;
    }
    String free = molecule.name("extracellular");
    CaseMap tissue =
        species(molecule, "extracellular", PakControls.TISSUE)
            .set(molecule.diffusivity.flags, "diffusivity", diffusivity(molecule, free));
    if (controls.model > 0) {
      exchange(tissue, molecule, free, blood, PakMolecule.CAPILLARY);
    }
    for (int cell = 0; cell < controls.cells; cell++) {
      String name = molecule.name("cell" + (cell + 1));
      CaseMap keys =
          species(molecule, "cell" + (cell + 1), PakControls.TISSUE + cell + 1)
              .set("in", "cell" + (cell + 1))
              .set("diffusivity", diffusivity(name + "_diffusivity", molecule.inCells, cell))
              .setUnlessZero("source", part.of(name + "_source", molecule.source, cell, 0));
      exchange(keys, molecule, name, free, 2 + cell)
          .setUnlessZero("uptake", part.of(name + "_uptake", molecule.uptake, cell, 0))
          .setUnlessZero("efflux", part.of(name + "_efflux", molecule.efflux, cell, 0));
      part.adhere(tissue, free, molecule, 2 + cell);
    }
  }

  private Object diffusivity(String name, PakCoefficients row, int index) {
    Object value = part.of(name, row, index, 0);
    return part.diffusivity(regions, element -> value);
  }

  /** Unless it is flagged as constant or nodal, it comes from the materials' tables. */
  private Object diffusivity(PakMolecule molecule, String name) {
    Card flags = molecule.diffusivity.flags;
    return molecule.diffusivity.flag(1) % 2 == 1 || model.diffusivities.isEmpty()
        ? diffusivity(name + "_diffusivity", molecule.diffusivity, 1)
        : part.diffusivity(
            regions,
            element ->
                PakModel.table(
                    flags,
                    name,
                    model
                        .diffusivityTable(element.material())
                        .orElseThrow(
                            () ->
                                element
                                    .card()
                                    .error(
                                        "the deck has no table for material "
                                            + element.material()
                                            + "; add it"))));
  }

  private CaseMap species(PakMolecule molecule, String compartment, int unknown) {
    String name = molecule.name(compartment);
    Map<Integer, PakModel.PrescribedValue> prescribed =
        molecule.prescribed.getOrDefault(unknown, Map.of());
    CaseMap keys =
        transport
            .in("species")
            .in(molecule.diffusivity.flags, name)
            .set(
                "initial",
                part.start(name, molecule.start(unknown - PakControls.VESSEL), prescribed));
    part.addDirichlet(keys, name, "value", prescribed);
    draft.monitor(controls.smeared, name + "_mean").set("mean", name);
    return keys;
  }

  private CaseMap exchange(
      CaseMap receiver, PakMolecule molecule, String name, String donor, int index) {
    if (!transport.has("nodal_volume")
        && model.points.stream().anyMatch(point -> point.capillary().real(3) != 0)) {
      double turn = perRadian() ? 2 * Math.PI : 1;
      transport.set(
          "nodal_volume", part.of("node_volume", point -> turn * point.capillary().real(3)));
    }
    return receiver
        .in(molecule.wall.flags, "exchange")
        .set("from", donor)
        .set("permeability", part.of(name + "_permeability", molecule.wall, index, 0))
        .set("partition", part.of(name + "_partition", molecule.partition, index, 1));
  }

  /** Whether the nodal volumes of a body of revolution add up to one radian of it. */
  private boolean perRadian() {
    Mesh mesh = part.mesh.mesh();
    return model.groups.isAxisymmetric()
        && Math.sqrt(2 * Math.PI)
                * Arrays.stream(part.nodes)
                    .mapToDouble(node -> model.points.get(node).capillary().real(3))
                    .sum()
            < IntStream.range(0, mesh.elementCount())
                .mapToDouble(
                    element -> 4 * Math.abs(mesh.cell(element).measure(new double[2], true)))
                .sum();
  }
}
