package dev.quartet.formats.internal.casefile;

import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Parses and applies one {@code --set PATH=VALUE} override. */
public record Setter(List<String> path, Node value) {
  private static final String SOURCE = "--set";
  private static final int PATH_LIMIT = 32;

  public static Setter parse(String assignment, Problems problems) {
    int equals = assignment.indexOf('=');
    String target = assignment.substring(0, Math.max(0, equals)).strip();
    List<String> path = List.of(target.replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
    if (path.contains("") || path.size() > PATH_LIMIT) {
      throw Place.of(SOURCE, 0)
          .error(
              "cannot read "
                  + Spelling.quote(assignment)
                  + "; write PATH=VALUE, as in solve.scheme=staggered");
    }
    return new Setter(
        path,
        YamlTree.parse(assignment.substring(equals + 1), new Place(SOURCE, 0, target), problems));
  }

  /** The tree with the value in place. A null value removes the key. */
  Node applyTo(Node root) {
    return apply(root, 0);
  }

  private Node apply(Node node, int depth) {
    if (depth == path.size()) {
      return value;
    }
    String step = path.get(depth);
    boolean isIndex = step.matches("\\d{1,9}");
    if (node instanceof Node.Items list) {
      List<Node> items = new ArrayList<>(list.items());
      if (isIndex && Integer.parseInt(step) < items.size()) {
        items.set(Integer.parseInt(step), apply(items.get(Integer.parseInt(step)), depth + 1));
      } else if (!isIndex && depth == 1 && path.get(0).equals("solve")) {
        items.replaceAll(stage -> apply(stage, depth));
      } else {
        throw value
            .place()
            .error(
                node.place().path()
                    + " is a list of "
                    + items.size()
                    + "; choose an entry by its number, counted from 0");
      }
      return new Node.Items(node.place(), items);
    }
    Map<String, Node> entries = new LinkedHashMap<>();
    if (node instanceof Node.Entries map) {
      entries.putAll(map.entries());
    } else if (node instanceof Node.Text && depth > 0 && path.get(depth - 1).equals("mesh")) {
      entries.put("file", node);
    }
    if (depth + 1 == path.size() && value instanceof Node.Nothing) {
      entries.remove(step);
    } else {
      Place place = new Place(SOURCE, 0, String.join(".", path.subList(0, depth + 1)));
      entries.put(step, apply(entries.getOrDefault(step, new Node.Nothing(place)), depth + 1));
    }
    return new Node.Entries(node.place(), entries);
  }
}
