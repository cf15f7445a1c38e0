package dev.quartet.decks.internal.common;

import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.NamedParts;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The mesh file that goes with a deck, whose blocks and sets the cards know by number. */
public record ExternalMesh(Path file, Mesh mesh, RawMesh raw) {
  private static final List<String> EXTENSIONS = List.of("exo", "g", "gen", "e", "ex2", "exii");

  /** Opens the mesh that --mesh names, or else the Exodus file with the deck's name. */
  public static ExternalMesh of(Card card, DeckOptions options, boolean solid) {
    String stem = String.valueOf(options.deck().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    Path file =
        options
            .file("mesh")
            .or(
                () ->
                    EXTENSIONS.stream()
                        .flatMap(extension -> options.beside(stem + "." + extension).stream())
                        .findFirst())
            .orElseThrow(
                () ->
                    card.error(
                        "the deck needs a mesh; name it with --mesh, or put "
                            + stem
                            + ".exo or "
                            + stem
                            + ".g beside the deck"));
    RawMesh raw = MeshFiles.read(file, card.place());
    Set<String> blocks =
        raw.blocks().stream()
            .filter(block -> block.standing() == RawMesh.Role.BLOCK && block.type().isPresent())
            .flatMap(block -> block.groups().stream())
            .map(Label::name)
            .collect(Collectors.toSet());
    return new ExternalMesh(
        file, raw.toMesh(new CaseFiles.Needs(blocks, false, false, solid)), raw);
  }

  public Label block(Card card, int index) {
    int id = card.whole(index);
    return mesh.regions().stream()
        .filter(label -> label.id() == id && card.has(index))
        .findFirst()
        .orElseThrow(
            () ->
                card.error(
                    "the mesh has no element block "
                        + card.text(index)
                        + "; it has "
                        + Spelling.list(mesh.regions())));
  }

  /** The node set or the side set of a number; or the other kind, if there is only that. */
  public Boundary set(Card card, int index, boolean ofNodes) {
    int id = card.whole(index);
    Optional<Boundary> renamed =
        raw.nodeSets().stream()
            .filter(set -> ofNodes && set.label().id() == id)
            .flatMap(set -> Stream.of("nodeset_" + set.label().name(), set.label().name()))
            .flatMap(
                name ->
                    mesh.boundaries().stream()
                        .filter(boundary -> boundary.label().name().equals(name)))
            .findFirst();
    return renamed
        .or(
            () ->
                mesh.boundaries().stream()
                    .filter(boundary -> boundary.label().id() == id && card.has(index))
                    .findFirst())
        .orElseThrow(
            () ->
                card.error(
                    "the mesh has no "
                        + (ofNodes ? "node" : "side")
                        + " set "
                        + card.text(index)
                        + "; it has "
                        + Spelling.list(NamedParts.boundaryLabels(mesh))));
  }
}
