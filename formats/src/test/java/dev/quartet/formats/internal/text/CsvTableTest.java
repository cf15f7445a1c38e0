package dev.quartet.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
  @TempDir Path scratch;

  private List<Double> read(byte[] bytes) throws IOException {
    return CsvTable.read(Files.write(scratch.resolve("table.csv"), bytes), Place.of("case.yaml", 1))
        .stream()
        .flatMap(row -> Stream.of(row.argument(), row.value()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,1.5\n2,-2.5",
        "t,Q\r\n0,1.5\r\n2,-2.5\r\n",
        "t,Q\r0,1.5\r2,-2.5",
        "Heater log 2;\n\nt;Q\n0;1,5\n;\n2;-2,5\n\n",
        "sep=;\n0;1.5\n2;-2.5",
        "0 1.5D+00\n  2   -2.5d0\n",
        "0\t1,5\n2\t-2,5",
        "0 1,5\n2 -2,5",
        "\"t, s\",\"Q\"\n\"0\",\"1,5\"\n\"2\",\"-2,5\"",
        "# remark\n0, 1.5,,\n2, -2.5,,\n",
        ",0,1.5\n,2,-2.5",
        "2026 heater run\nt Q\n0 .15+001\n2 \u22122.5",
        "0|1.5\n2|-2.5"
      })
  void readsTablesAsPeopleSaveThem(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).containsExactly(0.0, 1.5, 2.0, -2.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void readsEveryUsualEncoding(String encoding) throws IOException {
    assertThat(read("t,Q in W/m³\n0,1.5\n2,-2.5\n".getBytes(encoding)))
        .containsExactly(0.0, 1.5, 2.0, -2.5);
    assertThat(TextFile.decode("Wärme".getBytes(encoding))).isEqualTo("Wärme");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1,5/2,2,5 | :1: | semicolons",
        "0;1.500/2;2.250 | :1: | ambiguous",
        "0;1,5/2;2.5 | :1: | one decimal mark",
        "0,1/1,x/2,3 | :2: | 'x'",
        "0s,1/1,2 | :1: | '0s'",
        "t/0/1 | : has | no row of two numbers",
        "t,Q/O,1/1,2/2,3 | :2: | neither a heading",
        "t,Q/0,/1,2/2,3 | :2: | neither a heading",
        "t,Q/0,NaN/1,2/2,3 | :2: | neither a heading",
        "t,Q/0,1,measured/1,2/2,3 | :2: | two columns",
        "0,1/1,/2,3 | :2: | two columns",
        "0,1/1,1e999 | :2: | finite"
      })
  void refusesWhatItWouldHaveToGuess(String rows, String line, String cause) {
    assertThatThrownBy(() -> read(rows.replace('/', '\n').getBytes(UTF_8)))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("table.csv" + line, cause);
  }
}
