package dev.quartet.physics.thermal.internal.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.parallel.Workers;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** Keeps exchange areas between runs. docs/radiation.md describes the format. */
public final class ViewFactorFile {
  private static final byte[] MAGIC = "QUARTETVF".getBytes(UTF_8);
  private static final int VERSION = 1;

  private ViewFactorFile() {}

  /**
   * What the file holds, if that was made from this scene and is whole; else they are worked out
   * and stored.
   */
  public static ExchangeAreas cached(
      EnclosureGeometry scene, Path file, Place place, Workers workers) {
    byte[] fingerprint = scene.fingerprint();
    try {
      Optional<ExchangeAreas> stored =
          Files.exists(file)
              ? read(file, fingerprint, scene.facets().size(), place)
              : Optional.empty();
      if (stored.isPresent()) {
        return stored.get();
      }
      ExchangeAreas fresh = scene.exchangeAreas(workers);
      write(file, fingerprint, fresh);
      return fresh;
    } catch (IOException problem) {
      throw place.error(
          "cannot keep view factors in "
              + file
              + " ("
              + problem.getClass().getSimpleName()
              + "); name a file in a folder that can be written");
    }
  }

  private static Optional<ExchangeAreas> read(Path file, byte[] fingerprint, int count, Place place)
      throws IOException {
    try (CheckedInputStream checked =
        new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), new CRC32C())) {
      DataInputStream in = new DataInputStream(checked);
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC) || in.readInt() > VERSION) {
        throw place.error(
            file
                + " is not a view-factor file of this release, and will not be overwritten; name"
                + " another");
      }
      if (!Arrays.equals(in.readNBytes(fingerprint.length), fingerprint) || in.readInt() != count) {
        return Optional.empty();
      }
      double unit = in.readDouble();
      float[][] rows = new float[count][];
      for (int i = 0; i < count; i++) {
        byte[] bytes = new byte[Float.BYTES * (i + 1)];
        in.readFully(bytes);
        rows[i] = new float[i + 1];
        ByteBuffer.wrap(bytes).asFloatBuffer().get(rows[i]);
      }
      int sum = (int) checked.getChecksum().getValue();
      return in.readInt() == sum ? Optional.of(new ExchangeAreas(rows, unit)) : Optional.empty();
    } catch (EOFException truncated) {
      return Optional.empty();
    }
  }

  private static void write(Path file, byte[] fingerprint, ExchangeAreas areas) throws IOException {
    Path partial =
        file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
    try (CheckedOutputStream checked =
        new CheckedOutputStream(
            new BufferedOutputStream(Files.newOutputStream(partial)), new CRC32C())) {
      DataOutputStream out = new DataOutputStream(checked);
      out.write(MAGIC);
      out.writeInt(VERSION);
      out.write(fingerprint);
      out.writeInt(areas.rows.length);
      out.writeDouble(areas.unit);
      for (float[] row : areas.rows) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * row.length);
        bytes.asFloatBuffer().put(row);
        out.write(bytes.array());
      }
      out.writeInt((int) checked.getChecksum().getValue());
      out.flush();
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
