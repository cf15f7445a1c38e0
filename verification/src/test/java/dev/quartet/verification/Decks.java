package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the decks in the test resources, as they are and after changes. */
final class Decks {
  private Decks() {}

  static String text(String name) {
    try {
      return Files.readString(Outcome.ROOT.resolve("decks/src/test/resources/decks").resolve(name));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** Replaces each first of a pair of texts by the second. */
  static String changed(String deck, String... pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      assertThat(deck).contains(pairs[i]);
      deck = deck.replace(pairs[i], pairs[i + 1]);
    }
    return deck;
  }

  static Outcome run(Path scratch, String deck, String... arguments) {
    return Outcome.ofFile(
        Outcome.write(scratch.resolve("deck.inp"), deck),
        scratch.resolve("out"),
        List.of(arguments));
  }

  /**
   * Two unit squares side by side as blocks 10 and 20, with the sets 1 to 4 at xmin, xmax, ymin and
   * ymax.
   */
  static void writeMesh(Path scratch, ElementType type) {
    writeMesh(
        scratch, BoxMesh.of(new double[] {0, 0}, new double[] {2, 1}, new int[] {8, 2}, type), 1);
  }

  /**
   * A box whose blocks 10, 20 and on meet at some values of x. Its sides are the sets from 1 on.
   */
  static void writeMesh(Path scratch, Mesh box, double... joints) {
    Mesh mesh =
        new Mesh(
            box.dimension(),
            box.coordinates(),
            box.elements(),
            IntStream.range(0, box.elementCount())
                .map(
                    element ->
                        (int)
                            Arrays.stream(joints)
                                .filter(x -> x < box.cell(element).centre()[0])
                                .count())
                .toArray(),
            IntStream.rangeClosed(1, joints.length + 1)
                .mapToObj(block -> new Label(String.valueOf(10 * block), 10 * block))
                .toList(),
            IntStream.range(0, 2 * box.dimension())
                .mapToObj(
                    side ->
                        new Boundary(
                            new Label(String.valueOf(side + 1), side + 1),
                            box.boundaries().get(side).faces()))
                .toList());
    try {
      Files.write(scratch.resolve("deck.exo"), ExodusWriter.withData(mesh, List.of()));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** The times at which fields were written. */
  static double[] times(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    try (ExodusRecording results =
        MeshFiles.recording(outcome.folder().resolve("results.exo"), Place.of("results", 0))) {
      return results.times();
    }
  }

  /** The last values of a nodal variable. */
  static DoubleSummaryStatistics nodal(Outcome outcome, String name) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    try (ExodusRecording results =
        MeshFiles.recording(outcome.folder().resolve("results.exo"), Place.of("results", 0))) {
      assertThat(results.nodalVariables()).contains(name);
      return Arrays.stream(results.values(name, results.times().length - 1)).summaryStatistics();
    }
  }
}
