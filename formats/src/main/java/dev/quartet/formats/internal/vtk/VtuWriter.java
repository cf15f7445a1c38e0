package dev.quartet.formats.internal.vtk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.zip.Deflater;

/** Writes fields on one mesh as compressed binary .vtu files. The mesh is encoded only once. */
public final class VtuWriter {
  private static final int BLOCK = 1 << 20;

  private final Mesh mesh;
  private final byte[] geometry;

  public VtuWriter(Mesh mesh) {
    this.mesh = mesh;
    IntList connectivity = new IntList();
    Map<ElementType, int[]> orders = new EnumMap<>(ElementType.class);
    int[] ends = new int[mesh.elementCount()];
    for (int element = 0; element < ends.length; element++) {
      for (int local : orders.computeIfAbsent(mesh.type(element), ElementType::vtkOrder)) {
        connectivity.add(mesh.elements().node(element, local));
      }
      ends[element] = connectivity.size();
    }
    geometry =
        ("<CellData>\n"
                + integers("region", ends.length, element -> regionNumber(mesh.region(element)))
                + "</CellData>\n<Points>\n"
                + reals("points", mesh.coordinates(), mesh.dimension(), 3)
                + "</Points>\n<Cells>\n"
                + integers("connectivity", connectivity.size(), connectivity::get)
                + integers("offsets", ends.length, element -> ends[element])
                + array(
                    "types",
                    "UInt8",
                    1,
                    ends.length,
                    1,
                    (buffer, element) -> buffer.put((byte) mesh.type(element).vtkType()))
                + "</Cells>\n")
            .getBytes(UTF_8);
  }

  public void write(List<NodalField> fields, OutputStream out) throws IOException {
    out.write(
        ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                + "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\""
                + " header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
                + "<UnstructuredGrid>\n"
                + "<Piece NumberOfPoints=\""
                + mesh.nodeCount()
                + "\" NumberOfCells=\""
                + mesh.elementCount()
                + "\">\n<PointData>\n")
            .getBytes(UTF_8));
    for (NodalField field : fields) {
      // Viewers take only three components for a vector.
      out.write(
          reals(
                  field.name(),
                  field.values(),
                  field.components(),
                  field.components() == 2 ? 3 : field.components())
              .getBytes(UTF_8));
    }
    out.write("</PointData>\n".getBytes(UTF_8));
    out.write(geometry);
    out.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n".getBytes(UTF_8));
  }

  private int regionNumber(int region) {
    int id = mesh.regions().get(region).id();
    return mesh.regions().stream().anyMatch(label -> label.id() == Label.NO_ID) ? region + 1 : id;
  }

  private static String reals(String name, Doubles values, int components, int written) {
    return array(
        name,
        "Float64",
        written,
        values.size() / components * written,
        Double.BYTES,
        (buffer, i) ->
            buffer.putDouble(
                i % written < components ? values.get(i / written * components + i % written) : 0));
  }

  private static String integers(String name, int count, IntUnaryOperator value) {
    return array(
        name, "Int32", 1, count, Integer.BYTES, (buffer, i) -> buffer.putInt(value.applyAsInt(i)));
  }

  private static String array(
      String name,
      String type,
      int components,
      int count,
      int bytesEach,
      ObjIntConsumer<ByteBuffer> put) {
    long size = (long) count * bytesEach;
    int blocks = (int) ((size + BLOCK - 1) / BLOCK);
    ByteBuffer header =
        ByteBuffer.allocate(Long.BYTES * (3 + blocks))
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(blocks)
            .putLong(BLOCK)
            .putLong(size % BLOCK);
    ByteBuffer block =
        ByteBuffer.allocate((int) Math.min(size, BLOCK)).order(ByteOrder.LITTLE_ENDIAN);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (int i = 0; i < count; ) {
      for (block.clear(); block.hasRemaining() && i < count; i++) {
        put.accept(block, i);
      }
      header.putLong(deflate(block.flip(), packed));
    }
    String escaped =
        name.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;");
    return "<DataArray type=\""
        + type
        + "\" Name=\""
        + escaped
        + "\" NumberOfComponents=\""
        + components
        + "\" format=\"binary\">\n"
        + Base64.getEncoder().encodeToString(header.array())
        + Base64.getEncoder().encodeToString(packed.toByteArray())
        + "\n</DataArray>\n";
  }

  private static int deflate(ByteBuffer block, ByteArrayOutputStream packed) {
    int before = packed.size();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(block);
    deflater.finish();
    byte[] chunk = new byte[1 << 14];
    while (!deflater.finished()) {
      packed.write(chunk, 0, deflater.deflate(chunk));
    }
    deflater.end();
    return packed.size() - before;
  }
}
