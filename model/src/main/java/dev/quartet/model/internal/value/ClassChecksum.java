package dev.quartet.model.internal.value;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Sha256;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A checksum of a class, the classes that it refers to, and the resources that they name. It is the
 * same whether they lie in a folder or a jar. Java's and Quartet's own classes are left out.
 */
final class ClassChecksum {
  private static final Pattern PROVIDED =
      Pattern.compile("(java|jdk|dev/quartet/(model|fem|numerics))/.*");
  private static final Pattern RESOURCE = Pattern.compile("/?[\\w-][\\w./-]*\\.\\w+");

  // Tags of the constant pool, from section 4.4 of the Java Virtual Machine Specification.
  private static final int UTF8 = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;
  private static final int STRING = 8;
  private static final int METHOD_HANDLE = 15;
  private static final int METHOD_TYPE = 16;
  private static final int MODULE = 19;
  private static final int PACKAGE = 20;

  private ClassChecksum() {}

  static String of(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    MessageDigest digest = Sha256.start();
    Deque<String> waiting = new ArrayDeque<>(List.of(type.getName().replace('.', '/') + ".class"));
    Set<String> seen = new HashSet<>(waiting);
    while (!waiting.isEmpty()) {
      String name = waiting.remove();
      URL found = loader.getResource(name);
      if (found == null || found.getProtocol().equals("jrt")) {
        continue;
      }
      try (InputStream in = uncached(found)) {
        byte[] bytes = in.readAllBytes();
        digest.update(bytes);
        if (name.endsWith(".class")) {
          references(name, bytes).stream()
              .filter(other -> !PROVIDED.matcher(other).matches() && seen.add(other))
              .forEach(waiting::add);
        }
      } catch (IOException problem) {
        throw Place.of("QUARTET_PLUGINS", 0)
            .error(
                "cannot read " + found + ": " + problem.getMessage() + "; build the plug-in again");
      }
    }
    return Sha256.finish(digest);
  }

  /** A jar that Java has cached would hide that it has been replaced. */
  private static InputStream uncached(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    connection.setUseCaches(false);
    return connection.getInputStream();
  }

  /** The class files and the possible resources that a class file's constant pool names. */
  private static List<String> references(String name, byte[] classFile) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
    in.skipNBytes(8);
    int count = in.readUnsignedShort();
    Map<Integer, String> texts = new HashMap<>();
    List<Integer> classes = new ArrayList<>();
    List<Integer> strings = new ArrayList<>();
    for (int entry = 1; entry < count; ) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case UTF8 -> texts.put(entry, in.readUTF());
        case CLASS -> classes.add(in.readUnsignedShort());
        case STRING -> strings.add(in.readUnsignedShort());
        case LONG, DOUBLE -> in.skipNBytes(8);
        case METHOD_HANDLE -> in.skipNBytes(3);
        case METHOD_TYPE, MODULE, PACKAGE -> in.skipNBytes(2);
        default -> in.skipNBytes(4);
      }
      entry += tag == LONG || tag == DOUBLE ? 2 : 1;
    }
    String folder = name.substring(0, name.lastIndexOf('/') + 1);
    return Stream.concat(
            classes.stream().map(entry -> texts.getOrDefault(entry, "") + ".class"),
            strings.stream()
                .map(entry -> texts.getOrDefault(entry, ""))
                .filter(text -> RESOURCE.matcher(text).matches())
                .flatMap(
                    text ->
                        text.startsWith("/")
                            ? Stream.of(text.substring(1))
                            : Stream.of(folder + text, text)))
        .toList();
  }
}
