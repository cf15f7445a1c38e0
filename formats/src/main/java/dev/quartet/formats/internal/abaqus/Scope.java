package dev.quartet.formats.internal.abaqus;

import dev.quartet.formats.internal.mesh.TextLines.Line;
import java.util.Locale;

/**
 * Where a number or a name is defined. The assembly has nodes, elements and sets of its own, apart
 * from those of the part. A flat file is all one part.
 *
 * @param instance the name of the part's instance; empty until there is one
 */
record Scope(boolean assembly, String instance) {
  /** A name or a number, in its scope. */
  record Reference(Scope scope, String text) {
    boolean isNumber() {
      return !text.isEmpty() && text.chars().allMatch(c -> (c >= '0' && c <= '9') || c == '+');
    }

    /** The number under which a node or an element is stored: negative for the assembly's. */
    int key(Line line) {
      int number = line.whole(text);
      if (number < 1) {
        throw line.expected("a number from 1", text);
      }
      return scope.assembly ? -number : number;
    }

    /** The name under which a set is stored. */
    String setKey() {
      return (scope.assembly ? "assembly " : "part ") + text.toUpperCase(Locale.ROOT);
    }
  }

  Scope part() {
    return new Scope(false, instance);
  }

  /** Outside the part, its things are written INSTANCE.NAME. */
  Reference resolve(String written) {
    // meshio writes the members of a set as 1.0, 2.0 and so on.
    String text =
        written.matches("\\d+\\.0*") ? written.substring(0, written.indexOf('.')) : written;
    int length = instance.length();
    return length > 0 && text.regionMatches(true, 0, instance + ".", 0, length + 1)
        ? new Reference(part(), text.substring(length + 1))
        : new Reference(this, text);
  }
}
