package dev.quartet.physics.thermal.internal;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.nio.file.Path;
import java.util.List;

/** The keys of one entry of {@code enclosures}. */
final class EnclosureKeys {
  static final Key<List<Name>> WHERE =
      Key.optional("where", Types.NAMES, "boundaries that face empty space");
  static final Key<List<Name>> REGION =
      Key.optional(
          "region", Types.NAMES, "transparent regions; the walls are all faces around them");
  static final Key<Expression> EMISSIVITY =
      Key.optional("emissivity", Values.SHARE, "of the walls; by default their material's");
  static final Key<Expression> AMBIENT =
      Key.optional(
          "ambient",
          Values.OF_TIME,
          "the temperature of the black surroundings; needed if the enclosure is open");
  static final Key<Double> AMBIENT_EMISSIVITY =
      Key.withDefault(
          "ambient_emissivity",
          Types.numberWhere(share -> share >= 0 && share <= 1, "number from 0 to 1"),
          "1",
          "below 1, the surroundings are one grey surface, which reflects the rest");
  static final Key<Double> AMBIENT_AREA =
      Key.optional(
          "ambient_area",
          Types.POSITIVE,
          "of that grey surface; by default the least that it can be, as for a flat lid");
  static final Key<List<Name>> OPENINGS =
      Key.optional(
          "openings",
          Types.NAMES,
          "boundaries of the region that are no walls, such as inlets and outlets; the walls see"
              + " the ambient through them");
  static final Key<List<Name>> MIRRORS =
      Key.optional("mirrors", Types.NAMES, "flat boundaries that lie on planes of symmetry");
  static final Key<Path> FILE =
      Key.optional(
          "view_factors",
          new Type<>(
              "file",
              Syntax.Plain.TEXT,
              (node, reading) -> reading.path(Types.NAME.read(node, reading))),
          "keeps the view factors between runs; they are reused only for the same geometry");
  static final Key<Integer> REFINEMENT =
      Key.withDefault(
          "refinement",
          Types.choice(List.of(1, 2, 4, 8), String::valueOf),
          "1",
          "integrates the view factors on pieces that are so many times smaller");
  static final Key<Double> TOLERANCE =
      Key.withDefault(
          "update_tolerance",
          Types.NOT_NEGATIVE,
          "0.01",
          "view factors are renewed when a node has moved by this share of its face's size, and"
              + " when elements come or go");
  static final Key<Double> INTERVAL =
      Key.withDefault(
          "update_interval", Types.NOT_NEGATIVE, "0", "the least time between renewals for motion");

  static final Type<Section> TYPE =
      Types.section(
          List.of(
              WHERE,
              REGION,
              EMISSIVITY,
              AMBIENT,
              AMBIENT_EMISSIVITY,
              AMBIENT_AREA,
              OPENINGS,
              MIRRORS,
              FILE,
              REFINEMENT,
              TOLERANCE,
              INTERVAL),
          keys -> {
            keys.oneOf(List.of(WHERE, REGION));
            if (!keys.has(AMBIENT)) {
              keys.refuse("has no effect without ambient", AMBIENT_EMISSIVITY, AMBIENT_AREA);
            } else if (!keys.has(AMBIENT_EMISSIVITY)) {
              keys.refuse("has no effect without ambient_emissivity", AMBIENT_AREA);
            }
          });

  private EnclosureKeys() {}
}
