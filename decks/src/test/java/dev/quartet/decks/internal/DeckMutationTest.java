package dev.quartet.decks.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.decks.internal.common.DeckOptions;
import dev.quartet.decks.internal.common.Translation;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.mesh.MutationTesting;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Translates altered copies of the sample decks, without solving them. */
class DeckMutationTest {
  static final List<String> DECKS =
      List.of(
          "wall.coyote",
          "furnace.coyote",
          "channel.nachos",
          "cylinder-in-a-box.nachos",
          "upsetting.coupleflo",
          "slab.edm",
          "manual.pak",
          "membrane.pak",
          "pipes.pak");
  private static final Path FOLDER =
      Path.of(System.getProperty("quartet.root"), "decks/src/test/resources/decks");
  private static final Pattern LEADING_DIGIT = Pattern.compile("(?<![\\w.+/])\\.?\\d");

  @TempDir static Path scratch;

  /** Two blocks and four sets, as the decks of COYOTE expect. */
  @BeforeAll
  static void writeMesh() throws IOException {
    Mesh box = BoxMesh.of(new double[2], new double[] {2, 1}, new int[] {2, 1}, ElementType.QUAD4);
    List<Boundary> sets =
        IntStream.rangeClosed(1, 4)
            .mapToObj(
                id ->
                    new Boundary(
                        new Label(String.valueOf(id), id), box.boundaries().get(id - 1).faces()))
            .toList();
    Mesh mesh =
        new Mesh(
            2,
            box.coordinates(),
            box.elements(),
            new int[] {0, 1},
            List.of(new Label("10", 10), new Label("20", 20)),
            sets);
    Files.write(scratch.resolve("mesh.exo"), ExodusWriter.withData(mesh, List.of()));
  }

  @ParameterizedTest
  @FieldSource("DECKS")
  void aDamagedDeckIsTranslatedOrRefusedWithinLimits(String name) throws IOException {
    Random random = new Random(17);
    for (int trial = 0; trial < Integer.getInteger("quartet.mutations", 50); trial++) {
      MutationTesting.assertSurvives(
          FOLDER.resolve(name),
          random,
          file -> translate(name, TextFile.read(file, Place.of(file.toString(), 0)), file).close());
    }
  }

  /**
   * Each number is changed in turn. That must alter the case or its notices, unless its line has a
   * notice already.
   */
  @ParameterizedTest
  @ValueSource(strings = {"wall.coyote", "furnace.coyote", "channel.nachos"})
  void noNumberIsIgnoredWithoutANotice(String name) throws IOException {
    List<String> lines = Files.readAllLines(FOLDER.resolve(name));
    String original = result(name, lines);
    List<String> silent = new ArrayList<>();
    for (int index = 0; index < lines.size(); index++) {
      String line = lines.get(index);
      if (original.contains("notice on line " + (index + 1) + ":")) {
        continue;
      }
      for (MatchResult number :
          LEADING_DIGIT.matcher(line.replaceFirst("\\$.*", "")).results().toList()) {
        int at = number.end() - 1;
        List<String> changed = new ArrayList<>(lines);
        changed.set(
            index,
            line.substring(0, at) + (line.charAt(at) == '0' ? 1 : 0) + line.substring(at + 1));
        if (result(name, changed).equals(original)) {
          silent.add("line " + (index + 1) + ", column " + (at + 1) + ": " + line);
        }
      }
    }
    assertThat(silent).isEmpty();
  }

  private static String result(String name, List<String> lines) throws IOException {
    try (Translation translation =
        translate(name, String.join("\n", lines), scratch.resolve(name))) {
      StringBuilder result = new StringBuilder(translation.tree().toString());
      translation
          .warnings()
          .forEach(
              notice ->
                  result.append(
                      "notice on line " + notice.place().line() + ":" + notice.message()));
      for (String file : translation.fileNames()) {
        result.append(Arrays.hashCode(Files.readAllBytes(translation.find(file).orElseThrow())));
      }
      return result.toString();
    } catch (BadInput refusal) {
      return "refused";
    }
  }

  private static Translation translate(String name, String text, Path file) {
    DeckFormat format =
        DeckFormat.valueOf(
            name.replaceFirst(".*\\.", "").replace("pak", "pak_ktm").toUpperCase(Locale.ROOT));
    List<String> settings =
        List.of(
            format == DeckFormat.COYOTE
                ? "mesh.file='" + scratch.resolve("mesh.exo") + "'"
                : "parameters.USRBC1=0");
    return format.translate(text, new DeckOptions(file, settings), "mesh");
  }
}
