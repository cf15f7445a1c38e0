package dev.quartet.formats.internal.vtk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * The XML of a VTK file, and the data that is appended to it.
 *
 * @param tags in the order of the file; the first is the root
 */
record VtuDocument(List<Tag> tags, ByteBuffer appended) {
  private static final int SIZE_LIMIT = 1 << 30;
  private static final int DEPTH_LIMIT = 32;

  /** What reading takes for each byte of a file: the bytes, their text and the arrays. */
  private static final int MEMORY_PER_BYTE = 5;

  record Tag(
      String name, String parent, Map<String, String> attributes, StringBuilder text, Place place) {
    String get(String attribute, String otherwise) {
      return attributes.getOrDefault(attribute, otherwise).strip();
    }

    int count(String attribute, String otherwise) {
      String digits = get(attribute, otherwise);
      if (!digits.matches("\\d{1,10}") || Long.parseLong(digits) > Integer.MAX_VALUE) {
        throw fault("expected a count for " + attribute + " but found " + Spelling.quote(digits));
      }
      return Integer.parseInt(digits);
    }

    BadInput fault(String what) {
      return TextLines.damaged(place, what);
    }
  }

  static VtuDocument read(Path file) throws IOException {
    Place place = Place.of(file.toString(), 0);
    long limit = Math.min(SIZE_LIMIT, Runtime.getRuntime().maxMemory() / MEMORY_PER_BYTE);
    if (Files.size(file) > limit) {
      throw place.error(
          "is larger than the "
              + (limit >> 20)
              + " MiB that a .vtu file may be in this run; save the mesh without its fields");
    }
    byte[] bytes = Files.readAllBytes(file);
    // Raw appended data is not XML, so the parser gets only what comes before it.
    int tag = indexOf(bytes, "<AppendedData", 0);
    if (tag < 0) {
      return new VtuDocument(parse(TextFile.decode(bytes), place), ByteBuffer.allocate(0));
    }
    int end = indexOf(bytes, ">", tag);
    int mark = end < 0 ? -1 : indexOf(bytes, "_", end);
    if (mark < 0) {
      throw TextLines.damaged(place, "the file ends before its appended data");
    }
    return new VtuDocument(
        parse(
            new String(Arrays.copyOf(bytes, end + 1), UTF_8).replace("\ufeff", "")
                + "</AppendedData></VTKFile>",
            place),
        ByteBuffer.wrap(bytes, mark + 1, bytes.length - mark - 1).slice());
  }

  Tag root() {
    return tags.get(0);
  }

  List<Tag> named(String name) {
    return tags.stream().filter(tag -> tag.name.equals(name)).toList();
  }

  List<Tag> arraysIn(String parent) {
    return named("DataArray").stream().filter(tag -> tag.parent.equals(parent)).toList();
  }

  private static List<Tag> parse(String xml, Place file) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    List<Tag> tags = new ArrayList<>();
    Deque<Tag> open = new ArrayDeque<>();
    if (xml.contains("<!DOCTYPE")) {
      throw file.error("a DOCTYPE is not supported in a .vtu file; remove it");
    }
    // Blank lines may not come before the XML declaration.
    String body = xml.stripLeading();
    int skipped =
        (int) xml.chars().limit(xml.length() - body.length()).filter(c -> c == '\n').count();
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(body));
      while (reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Tag tag = tagAt(reader, open, file.at(skipped + reader.getLocation().getLineNumber()));
          tags.add(tag);
          open.push(tag);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        } else if (event == XMLStreamConstants.CHARACTERS && !open.isEmpty()) {
          open.getFirst()
              .text
              .append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
        }
      }
    } catch (XMLStreamException thrown) {
      throw TextLines.damaged(
          file.at(
              thrown.getLocation() == null ? 0 : skipped + thrown.getLocation().getLineNumber()),
          "the XML is truncated or damaged ("
              + String.valueOf(thrown.getMessage()).replaceFirst("(?s).*Message: ", "")
              + ")");
    }
    return tags;
  }

  private static Tag tagAt(XMLStreamReader reader, Deque<Tag> open, Place place) {
    if (open.size() == DEPTH_LIMIT) {
      throw TextLines.damaged(place, "the XML is nested more than " + DEPTH_LIMIT + " deep");
    }
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    return new Tag(
        reader.getLocalName(),
        open.isEmpty() ? "" : open.getFirst().name,
        attributes,
        new StringBuilder(),
        place);
  }

  private static int indexOf(byte[] bytes, String text, int from) {
    byte[] wanted = text.getBytes(ISO_8859_1);
    for (int at = from; at + wanted.length <= bytes.length; at++) {
      if (bytes[at] == wanted[0]
          && Arrays.equals(bytes, at, at + wanted.length, wanted, 0, wanted.length)) {
        return at;
      }
    }
    return -1;
  }
}
