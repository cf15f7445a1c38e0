package dev.quartet.decks.internal.edm;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.physics.StandardFields;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Translates EDM.INP, the input of the element differential method program EDM. */
public final class EdmDeck {
  /** The step limit of a run that ends at a steady state. */
  private static final int STEPS_TO_SETTLE = 1_000_000;

  private static final String TEMPERATURES = "TEMPERATURE.DAT";

  private final CaseDraft draft;
  private final EdmRecords records;
  private final EdmGeometry geometry;
  private final CaseMap subsystem;

  private EdmDeck(Cards lines, CaseDraft draft) {
    this.draft = draft;
    draft.title(lines.next("its title").line());
    records = new EdmRecords(lines.where(card -> !card.line().isBlank()));
    geometry = new EdmGeometry(records, draft);
    subsystem = draft.subsystem(geometry.isHeat() ? "heat" : "mechanics").set("method", "edm");
  }

  public static void translate(String text, CaseDraft draft) {
    new EdmDeck(draft.lines(text, draft.options().deck()), draft).read();
  }

  private void read() {
    EdmLoads loads = new EdmLoads(records, geometry, draft);
    EdmSources sources = new EdmSources(records, geometry, draft);
    EdmMaterials materials = new EdmMaterials(records, geometry, draft);
    if (materials.nonlinear) {
      Card card = records.next(2, "block 15");
      draft.noEffect(
          card,
          "the relaxation of "
              + CaseMap.text(card.real(0))
              + " and the limit of "
              + CaseMap.text(card.real(1))
              + "; Newton's method is taken to convergence");
    }
    if (materials.isTransient) {
      readSteps();
    }
    if (materials.isTransient || materials.nonlinear) {
      readStart(materials.isTransient && !geometry.isHeat());
    }
    records
        .cards()
        .peek()
        .ifPresent(
            card ->
                draft.noEffect(
                    card,
                    "the lines from here on, which follow the last block that the deck's flags call"
                        + " for"));
    fill(sources, materials);
    loads.addBoundaries(subsystem, materials.isTransient);
    if (geometry.isHeat()) {
      draft.extremes("T", "T");
      if (materials.thermal) {
        draft.noEffect(
            materials.flags.pick(3),
            "ISTM in heat conduction, except that the materials have a CT0");
      }
    } else {
      describeSolid(materials);
    }
    draft.output().set("legacy", "edm");
    geometry.mesh.finish(draft.root());
  }

  private void fill(EdmSources given, EdmMaterials materials) {
    boolean mixed =
        IntStream.range(0, geometry.elements.size()).map(given::numberIn).distinct().count() > 1;
    Map<String, List<String>> sources = new LinkedHashMap<>();
    for (int index = 0; index < geometry.elements.size(); index++) {
      EdmGeometry.Element element = geometry.elements.get(index);
      String region =
          materials.nameOf(index)
              + (mixed && given.numberIn(index) > 0 ? "_source_" + given.numberIn(index) : "");
      geometry.mesh.addElement(index + 1, element.type(), element.ourNodes(), region);
      List<String> source = given.components(given.numberIn(index));
      if (sources.put(region, source) == null) {
        materials
            .write(region, index)
            .setUnlessZero("heat_source", geometry.isHeat() ? source.get(0) : 0);
      }
    }
    if (!geometry.isHeat()
        && sources.values().stream().flatMap(List::stream).anyMatch(part -> !part.equals("0"))) {
      subsystem.set(
          "body_force",
          IntStream.range(0, geometry.dimension)
              .mapToObj(
                  axis ->
                      CaseMap.byRegion(
                          geometry.header.place(), sources, source -> source.get(axis)))
              .toList());
    }
  }

  private void describeSolid(EdmMaterials materials) {
    if (geometry.dimension == 2) {
      subsystem.set("plane", geometry.header.whole(2, "NSIG", 3, 4) == 3 ? "stress" : "strain");
    } else if (geometry.header.peek(2).equals("6")) {
      geometry.header.pick(2).use();
    }
    if (materials.thermal) {
      geometry.mesh.field(StandardFields.TEMPERATURE, temperatures(materials.flags));
    }
    draft
        .monitor(geometry.header, "displacement_max")
        .set("max", "hypot(displacement_x, displacement_y, displacement_z)");
    draft.monitor(geometry.header, "von_mises_max").set("max", "von_mises");
  }

  private double[] temperatures(Card flags) {
    Path file =
        draft
            .options()
            .beside(TEMPERATURES)
            .orElseThrow(
                () ->
                    flags.error(
                        "ISTM is 1, which needs "
                            + TEMPERATURES
                            + " beside the deck; a heat run writes one"));
    EdmRecords rows =
        new EdmRecords(
            draft
                .lines(TextFile.read(file, flags.place(), TextFile.DECK_LIMIT), file)
                .where(card -> !card.line().isBlank()));
    rows.next(1, "the number of nodes")
        .whole(0, "the number of nodes", geometry.nodeCount, geometry.nodeCount);
    double[] values = new double[geometry.nodeCount];
    EdmGeometry.numbered(values.length, "node", () -> rows.next(2, "a node's temperature"))
        .forEach(card -> values[card.whole(0) - 1] = card.real(1));
    return values;
  }

  private void readSteps() {
    Card card = records.next(3, "block 16");
    CaseMap time = draft.root().in("solve").in(card, "time");
    if (geometry.isHeat()) {
      weigh(card, time);
      card = card.from(1);
    } else {
      card.whole(0, "MDYN, for Newmark's rule,", 1, 1);
      int count = card.whole(1, "the number of its parameters", 2, 100);
      card = records.atLeast(card, 4 + count, "block 16");
      subsystem
          .set("inertia", true)
          .in(card, "newmark")
          .set("gamma", card.real(2))
          .set("beta", card.real(3));
      time.set("method", "euler");
      card = card.from(2 + count);
    }
    boolean settles = card.real(1) < 1;
    time.set("step", card.real(0))
        .set("end", CaseMap.multiple(card.real(0), settles ? STEPS_TO_SETTLE : card.whole(1)));
    if (settles) {
      time.set("until_steady", card.real(1));
    }
  }

  private void weigh(Card card, CaseMap time) {
    double theta = card.real(0);
    if (theta <= 0 || theta > 1) {
      throw card.error("THETA must be above 0 and at most 1, but is " + card.text(0));
    } else if (theta > 0.5 && theta < 1) {
      time.set("theta", theta);
    } else {
      time.set("method", theta == 1 ? "euler" : "trapezoid");
    }
    if (theta < 0.5) {
      draft.noEffect(
          card.pick(0),
          "a THETA below 0.5, which is stable only for short steps; the trapezoid rule is used");
    }
  }

  private void readStart(boolean moving) {
    int size = geometry.unknowns;
    double[][] start = new double[moving ? 2 * size : size][geometry.nodeCount];
    for (int row = records.count("NINIT"); row > 0; row--) {
      Card card = records.next(3 + start.length, "a row of block 18");
      if (moving && !Arrays.equals(card.reals(3, size), card.reals(3 + size, size))) {
        draft.warnOnce(
            card,
            "block 18 is read as the program reads it, displacements and then velocities; the"
                + " manual names the velocities first");
      }
      card.range(0, "node", geometry.nodeCount)
          .forEach(
              node ->
                  IntStream.range(0, start.length).forEach(k -> start[k][node] = card.real(3 + k)));
    }
    subsystem.set("initial", geometry.mesh.initial("start", Arrays.asList(start).subList(0, size)));
    if (moving) {
      subsystem.set(
          "initial_velocity",
          IntStream.range(0, size)
              .mapToObj(
                  axis -> geometry.mesh.nodal("speed_" + "xyz".charAt(axis), start[size + axis]))
              .toList());
    }
  }
}
