package dev.quartet.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartet.formats.internal.mesh.MutationTesting;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
  @TempDir Path scratch;

  private List<Double> read(byte[] bytes) throws IOException {
    return CsvTable.read(
            Files.write(scratch.resolve("table.csv"), bytes), List.of(), Place.of("case.yaml", 1))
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

  private List<Double> pick(String rows, String columns) throws IOException {
    Place place = Place.of("case.yaml", 1);
    return CsvTable.read(
            Files.writeString(scratch.resolve("table.csv"), rows.replace('~', '\n')),
            Stream.of(columns.split(" ", -1)).map(column -> new Name(column, place)).toList(),
            place)
        .stream()
        .flatMap(row -> Stream.of(row.argument(), row.value()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "Steel~Temperature (C);Density;Conductivity (W/mK)~0;7850;1,5~2;7850;-2,5 | temp CONDUCT",
        "0,9,1.5~2,9,-2.5 | 1 3",
        "k,T~1.5,0~-2.5,2 | 2 1",
        "Time,T (K),Thickness~9,0,1.5~9,2,-2.5 | t 3",
        "t,T,k~9,0,1.5~9,2,-2.5 | T k",
        "T,rho,k~K,kg/m3,W/mK~0,9,1.5~2,9,-2.5 | T k",
        "Thermal data, k of steel~T,rho,k~0,9,1.5~2,9,-2.5 | T k",
        "# T rho k~0 9 1.5~# remark~2 9 -2.5 | T k",
        ",T,k~0,0,1.5~1,2,-2.5 | T k",
        "grade,T,note,k~A 36,0,,1.5~A 36,2,\"hot, dry\",-2.5 | T k",
        "T\trho\tk~0\t\t1.5~2\t9\t-2.5 | T k",
        "rho,T,k~#N/A,0,1.5~9,2,-2.5 | T k",
        "TOA5,CR1000,1234,5678~T,rho,k~K,,W~,Avg,Avg~0,9,1.5~2,9,-2.5 | T k",
        "T,note,k~0,\"two~lines\",1.5~2,,-2.5 | T k",
        "id,T,k~A,0,1.5~# B,1,7~\"#2\",2,-2.5 | T k"
      })
  void picksColumnsByNumberOrHeading(String rows, String columns) throws IOException {
    assertThat(pick(rows, columns)).containsExactly(0.0, 1.5, 2.0, -2.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "T,k1,k2~0,1,2~1,1,2 | T k | more than one heading",
        "T,k~0,1~1,1 | T rho | no heading",
        "T,Cond error,Conductivity~0,1,2~1,1,2 | T cond | more than one heading",
        "id,T,k~A,0,1~#2,1,2~C,2,1 | T k | csv:3: this could be",
        "0,1~1,1 | T k | no headings",
        "T,k~0,1~1,1 | T 1 | two different",
        "T,rho,k~0,9,1~1,9,~2,9,1 | T k | csv:3: column 3 is empty",
        "T,rho,k~0,9,~1,9,1~2,9,1 | T k | csv:2:",
        "T,rho,k~0,9,1~1,9,5,1 | T k | csv:3: this row has 4",
        "T,rho,k~0,9,1~1,9,#DIV/0! | T k | csv:3: '#DIV/0!'",
        "T (C) rho k~0 9 1~1 9 1 | T rho | by number",
        "0 9 1~1 1~2 9 1 | 1 2 | csv:2: this row has 2",
        "0,9,1~1,9,1 | 1 4 | no row with numbers in both"
      })
  void refusesColumnsThatItWouldHaveToGuess(String rows, String columns, String cause) {
    assertThatThrownBy(() -> pick(rows, columns))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#N/A,5",
        "#N/A,#N/A",
        "#N/A",
        "#VALUE!,5",
        "1,#NAME?",
        "#NV,5",
        "#¡VALOR!,5",
        "Err:502,Err:502",
        "####,5"
      })
  void aFailedFormulaIsRefusedWithItsLine(String row) {
    for (String text : List.of("t,Q\n%s\n2,1\n3,1", "0,1\n%s\n2,1", "0,1\n%s")) {
      assertThatThrownBy(() -> read(text.formatted(row).getBytes(UTF_8)))
          .isInstanceOf(BadInput.class)
          .hasMessageContaining("table.csv:2");
    }
  }

  @Test
  void aDamagedTableIsReadOrRefused() throws IOException {
    Random random = new Random(5);
    Place place = Place.of("case.yaml", 1);
    List<Name> columns = List.of(new Name("temp", place), new Name("3", place));
    for (int trial = 0; trial < 400; trial++) {
      MutationTesting.assertSurvives(
          "Log\n\"t, s\";Q\n0;1,5\n# off\n2;-2,5E+01\n".getBytes(UTF_8),
          ".csv",
          random,
          file ->
              assertThat(CsvTable.read(file, List.of(), place))
                  .allMatch(row -> Double.isFinite(row.value())));
      MutationTesting.assertSurvives(
          "Steel\nTemperature,rho,k\nK,,W\n0,\"7,8\",50\n100,7850,4e1\n".getBytes(UTF_8),
          ".csv",
          random,
          file ->
              assertThat(CsvTable.read(file, columns, place))
                  .allMatch(row -> Double.isFinite(row.value())));
    }
  }
}
