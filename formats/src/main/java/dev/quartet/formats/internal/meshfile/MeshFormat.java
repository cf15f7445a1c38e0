package dev.quartet.formats.internal.meshfile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The formats of mesh files, and how the start of a file shows which it has. */
public enum MeshFormat {
  EXODUS("an Exodus II", "\\A(CDF[\\x00-\\x08]|\\x89HDF)"),
  GMSH("a Gmsh", "\\A\\s*+\\$MeshFormat"),
  ABAQUS(
      "an Abaqus or CalculiX",
      "(?im)\\A(?=\\s*+\\*)(?s:.*?)^\\h*+\\*\\h*+(HEADING|NODE|ELEMENT|INCLUDE|PART)\\h*+(,|$)"),
  UNIVERSAL("an I-DEAS universal", "\\A\\s*+-1\\h*+\\R\\s*+\\d{1,5}b?\\s"),
  VTU("a VTK XML", "\\A\\s*+(?=<)(?s:.*?)<VTKFile\\s"),
  MEDIT("a Medit", "(?im)\\A(?=\\s*+[#M])(?s:.*?)^\\h*+MeshVersionFormatted\\s");

  /** The signature must lie within so many bytes. */
  private static final int HEAD = 1 << 16;

  /** An unsupported format that users may mistake for a supported one. */
  private record Other(String start, String advice) {}

  private static final List<Other> OTHERS =
      List.of(
          new Other("\u001f\u008b", "is compressed with gzip; unpack it"),
          new Other("PK\u0003\u0004", "is a zip archive; unpack it"),
          new Other("BZh", "is compressed with bzip2; unpack it"),
          new Other("\u00fd7zXZ", "is compressed with xz; unpack it"),
          new Other("# vtk DataFile", "is a legacy VTK file; save it as .vtu"),
          new Other("$NOD", "is in version 1 of Gmsh's format; export version 4.1 or 2.2"),
          new Other(
              "\1\0\0\0", "may be a binary Medit file; save it as text, with the extension .mesh"));

  private final String description;
  private final Pattern signature;

  MeshFormat(String description, String signature) {
    this.description = description;
    this.signature = Pattern.compile(signature);
  }

  /** Throws {@link BadInput} if it is none of them. */
  static MeshFormat of(Path file) throws IOException {
    byte[] head;
    try (InputStream in = Files.newInputStream(file)) {
      head = in.readNBytes(HEAD);
    }
    String bytes = new String(head, ISO_8859_1);
    // Binary data may follow the first lines, so the bytes are tried as they are first.
    return of(bytes.replaceFirst("\\A\u00ef\u00bb\u00bf", ""))
        .or(() -> of(TextFile.decode(head)))
        .orElseThrow(
            () ->
                Place.of(file.toString(), 0)
                    .error(
                        OTHERS.stream()
                            .filter(other -> bytes.startsWith(other.start))
                            .map(other -> "the file " + other.advice)
                            .findFirst()
                            .orElse(
                                "this is not a mesh in a format that Quartet reads; export it as"
                                    + " Exodus II, Gmsh 4.1 or 2.2, Abaqus .inp, I-DEAS .unv, .vtu"
                                    + " or Medit .mesh")));
  }

  private static Optional<MeshFormat> of(String text) {
    String head = text.substring(0, Math.min(text.length(), HEAD));
    return Arrays.stream(values())
        .filter(format -> format.signature.matcher(head).find())
        .findFirst();
  }

  /** Throws {@link BadInput} if a file that was given as a case holds a mesh. */
  public static void refuseAsCase(Path file, String text) {
    Optional<MeshFormat> format = of(text);
    if (format.isPresent()) {
      throw Place.of(file.toString(), 0)
          .error(
              "is "
                  + format.get().description
                  + " file, from which Quartet takes only the mesh; write a case file with the line"
                  + " \"mesh: "
                  + file.getFileName()
                  + "\", and run that. quartet mesh info lists the mesh's regions and boundaries");
    }
  }
}
