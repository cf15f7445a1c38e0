package dev.quartet.formats.internal.vtk;

import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;

import dev.quartet.formats.internal.mesh.Meshes;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures were written by VTK and meshio. */
class VtuReaderTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"meshio", "ascii", "base64", "raw", "raw-zlib", "appended-base64"})
  void readsEachEncoding(String encoding) {
    Meshes.assertIsPlate(
        Meshes.read(FIXTURES.resolve("plate-" + encoding + ".vtu")), "1", "2", "8", "9");
  }

  @Test
  void aCompressorThatWeLackIsNamed() {
    Meshes.assertRefused(
        FIXTURES.resolve("plate-lz4.vtu"), "vtkLZ4DataCompressor", "not supported");
  }

  @ParameterizedTest
  @CsvSource({
    "</Piece>, </Piece><Piece/>, a second Piece",
    "\"UnstructuredGrid\", \"PolyData\", PolyData",
    "22 22, 22 42, VTK type 42",
    "NumberOfCells=\", NumberOfCells=\"1, are needed",
    "<VTKFile, <!DOCTYPE a><VTKFile, DOCTYPE",
    "</Cells>, '', XML"
  })
  void faultsAreRefused(String old, String replacement, String cause) throws IOException {
    Meshes.assertRefused(
        Meshes.edited("plate-ascii.vtu", scratch, old, replacement), "plate-ascii.vtu", cause);
  }
}
