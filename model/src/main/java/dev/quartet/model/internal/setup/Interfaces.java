package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.MortarInterface;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads the entries of {@code interfaces}, and joins the subsystems that they name by mortar
 * interfaces.
 */
final class Interfaces {
  private static final Key<List<Name>> BETWEEN =
      Key.required(
          "between",
          Types.NAMES,
          "two boundaries, each as SUBSYSTEM.BOUNDARY. When iterated, the first takes the"
              + " temperature and the second the flux");
  private static final Key<Expression> CONDUCTANCE =
      Key.optional(
          "conductance",
          Values.POSITIVE,
          "heat per area, time and degree of jump; without it the temperature is continuous. Its T"
              + " is that of the side that takes the temperature");

  static final Key<List<Section>> KEY =
      Key.optional(
          "interfaces",
          Types.section(BETWEEN, CONDUCTANCE).list(),
          "joins heat subsystems along boundaries whose meshes need not match");

  private record End(SubsystemDraft draft, MortarInterface.Side side) {
    boolean isAnchored() {
      return side.nullSpace().isFixed(side.faces());
    }
  }

  private record Link(Section keys, End first, End second) {
    Link reversed() {
      return new Link(keys, second, first);
    }
  }

  private Interfaces() {}

  static void join(
      List<Section> entries,
      List<SubsystemDraft> drafts,
      boolean hasSteadyStage,
      Problems problems) {
    List<Link> links = new ArrayList<>();
    problems.forEach(
        entries,
        keys -> {
          List<Name> names = keys.get(BETWEEN);
          if (names.size() != 2) {
            throw keys.place(BETWEEN)
                .error(
                    "needs two boundaries, as in [left.xmax, right.xmin], but has " + names.size());
          }
          links.add(new Link(keys, end(names.get(0), drafts), end(names.get(1), drafts)));
        });
    if (hasSteadyStage) {
      chooseDirichletSides(links);
    }
    problems.forEach(links, Interfaces::join);
  }

  /**
   * A body whose constant nothing else fixes could not be solved from a flux alone. So it becomes
   * the Dirichlet side.
   */
  private static void chooseDirichletSides(List<Link> links) {
    for (boolean spreading = true; spreading; ) {
      spreading = false;
      for (int i = 0; i < links.size(); i++) {
        Link link = links.get(i);
        if (link.first.isAnchored() != link.second.isAnchored()) {
          links.set(i, link.first.isAnchored() ? link.reversed() : link);
          links.get(i).first.side.nullSpace().markFixed(links.get(i).first.side.faces());
          links.get(i).first.side.nullSpace().startLike(links.get(i).second.side.nullSpace());
          spreading = true;
        }
      }
    }
  }

  private static void join(Link link) {
    SubsystemDraft first = link.first.draft;
    SubsystemDraft second = link.second.draft;
    try {
      Field inflow =
          MortarInterface.between(
              link.first.side,
              link.second.side,
              link.keys.find(CONDUCTANCE),
              "the heat flux from " + second.subsystem().name());
      first.connector().direct(second.subsystem(), link.second.side.unknown().field(), true);
      second.connector().direct(first.subsystem(), inflow, true);
    } catch (BadMesh fault) {
      throw link.keys.place(BETWEEN).error(fault.reason());
    }
  }

  private static End end(Name name, List<SubsystemDraft> drafts) {
    int dot = name.text().indexOf('.');
    if (dot < 0) {
      throw name.place()
          .error(
              Spelling.quote(name.text())
                  + " names no subsystem; write SUBSYSTEM.BOUNDARY, as in left.xmax");
    }
    List<PlacedSubsystem> subsystems = drafts.stream().map(SubsystemDraft::subsystem).toList();
    PlacedSubsystem subsystem =
        PlacedSubsystem.named(new Name(name.text().substring(0, dot), name.place()), subsystems);
    SubsystemDraft draft = drafts.get(subsystems.indexOf(subsystem));
    Field temperature =
        subsystem.fields().stream()
            .filter(
                field ->
                    StandardFields.crossesInterfaces(field.name())
                        && draft.equations().boundaries().isDiffusing(field.scalar()))
            .findFirst()
            .orElseThrow(
                () ->
                    name.place()
                        .error(
                            subsystem.name()
                                + " is not a heat subsystem, and interfaces join only those"));
    if (draft.equations().form().isCollocated()) {
      throw name.place()
          .error(subsystem.name() + " has method: edm, and an interface needs galerkin; change it");
    }
    int[] faces =
        NamedParts.faces(
            subsystem.domain(), List.of(new Name(name.text().substring(dot + 1), name.place())));
    if (Arrays.stream(faces)
        .anyMatch(draft.equations().boundaries().balance(temperature.scalar())::isDirichlet)) {
      throw name.place()
          .error(
              "the temperature is prescribed on "
                  + name.text()
                  + ", so no interface can act there; remove that condition");
    }
    return new End(
        draft,
        new MortarInterface.Side(
            draft.equations(), temperature.scalar(), Arrays.stream(faces).boxed().toList()));
  }
}
