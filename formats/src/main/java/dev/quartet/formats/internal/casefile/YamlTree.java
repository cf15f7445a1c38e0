package dev.quartet.formats.internal.casefile;

import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Turns YAML into a tree that remembers lines. Scalars stay text: keys give them their types. */
final class YamlTree {
  private static final int DEPTH_LIMIT = 64;

  /** The most nodes in a document, after aliases are expanded. */
  private static final int NODE_LIMIT = 500_000;

  private static final String MERGE = "<<";

  static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private record Anchored(Node node, int size, int height) {}

  private final Iterator<Event> events;
  private final boolean numbered;
  private final Problems problems;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int size;
  private int deepest;

  private YamlTree(String text, boolean numbered, Problems problems) {
    events =
        new Parse(
                LoadSettings.builder()
                    .setCodePointLimit(Integer.MAX_VALUE)
                    .setBufferSize(Math.min(text.length() + 16, 1 << 16))
                    .build())
            .parseString(text)
            .iterator();
    this.numbered = numbered;
    this.problems = problems;
  }

  /**
   * Parses one document. Repeated keys are noted as problems; other errors are thrown.
   *
   * @param root the place of the whole; if its line is 0, no lines are recorded
   */
  static Node parse(String text, Place root, Problems problems) {
    YamlTree tree = new YamlTree(text, root.line() > 0, problems);
    try {
      return tree.document(root);
    } catch (MarkedYamlEngineException fault) {
      String opened =
          fault
              .getContextMark()
              .filter(mark -> tree.numbered)
              .map(
                  mark ->
                      " ("
                          + fault.getContext()
                          + " that starts on line "
                          + (mark.getLine() + 1)
                          + ")")
              .orElse("");
      throw root.at(tree.line(fault.getProblemMark()))
          .error(
              "this is not valid YAML: "
                  + fault.getProblem()
                  + opened
                  + "; indent with spaces, close each bracket, and put quotes around text with : or"
                  + " # in it");
    } catch (ReaderException fault) {
      int line =
          1
              + (int)
                  text.codePoints()
                      .takeWhile(c -> c != fault.getCodePoint())
                      .filter(c -> c == '\n')
                      .count();
      throw root.at(tree.numbered ? line : 0)
          .error(
              String.format(
                  Locale.ROOT,
                  "YAML does not allow the character U+%04X; remove it, and save the file as UTF-8",
                  fault.getCodePoint()));
    } catch (YamlEngineException | NumberFormatException fault) {
      throw root.error("this is not valid YAML: " + fault.getMessage());
    }
  }

  private Node document(Place root) {
    events.next();
    if (events.next().getEventId() == Event.ID.StreamEnd) {
      return new Node.Nothing(root);
    }
    Node node = node(events.next(), root, 0);
    events.next();
    for (Event next = events.next();
        next.getEventId() != Event.ID.StreamEnd;
        next = events.next()) {
      if (next instanceof NodeEvent
          && !(next instanceof ScalarEvent scalar && scalar.getValue().isEmpty())) {
        throw root.at(line(next.getStartMark()))
            .error(
                "a second YAML document starts here; a file holds one case, so remove the ---"
                    + " above");
      }
    }
    return node;
  }

  private Node node(Event event, Place place, int depth) {
    if (event instanceof AliasEvent alias) {
      Anchored target = anchors.get(alias.getAlias().getValue());
      if (target == null) {
        throw place.error(
            "the alias *"
                + alias.getAlias().getValue()
                + " refers to no complete anchor above it; mark one with &");
      }
      count(target.size, depth + target.height, place);
      return target.node;
    }
    int sizeBefore = size;
    int deepestBefore = deepest;
    deepest = 0;
    count(1, depth, place);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      node =
          scalar.isPlain() && NULLS.contains(scalar.getValue())
              ? new Node.Nothing(place)
              : new Node.Text(place, scalar.getValue());
    } else {
      node = event.getEventId() == Event.ID.SequenceStart ? list(place, depth) : map(place, depth);
    }
    Anchored whole = new Anchored(node, size - sizeBefore, deepest - depth);
    ((NodeEvent) event)
        .getAnchor()
        .map(Anchor::getValue)
        .ifPresent(name -> anchors.put(name, whole));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private void count(int nodes, int depth, Place place) {
    size += nodes;
    deepest = Math.max(deepest, depth);
    if (depth > DEPTH_LIMIT) {
      throw Place.of(place.file(), place.line())
          .error(
              "lists and maps are nested more than "
                  + DEPTH_LIMIT
                  + " deep, which no case needs; check the brackets");
    }
    if (size > NODE_LIMIT) {
      throw Place.of(place.file(), place.line())
          .error(
              "with its aliases written out the case has over "
                  + NODE_LIMIT
                  + " values, which is the limit; put long tables in CSV files");
    }
  }

  private Node list(Place place, int depth) {
    List<Node> items = new ArrayList<>();
    for (Event event = events.next();
        event.getEventId() != Event.ID.SequenceEnd;
        event = events.next()) {
      items.add(node(event, place.item(items.size(), line(event.getStartMark())), depth + 1));
    }
    return new Node.Items(place, List.copyOf(items));
  }

  private Node map(Place place, int depth) {
    Map<String, Node> entries = new LinkedHashMap<>();
    Map<String, Node> own = new HashMap<>();
    for (Event event = events.next();
        event.getEventId() != Event.ID.MappingEnd;
        event = events.next()) {
      int line = line(event.getStartMark());
      if (!(event instanceof ScalarEvent key)) {
        throw place
            .at(line)
            .error("a key must be a plain name; check for a stray bracket or colon");
      }
      Place keyPlace = place.child(key.getValue(), line);
      Node value = node(events.next(), keyPlace, depth + 1);
      Node earlier = own.putIfAbsent(key.getValue(), value);
      if (key.isPlain() && key.getValue().equals(MERGE)) {
        merge(value, keyPlace, entries);
      } else if (earlier == null) {
        entries.put(key.getValue(), value);
      }
      if (earlier != null) {
        problems.add(
            keyPlace,
            "this key is repeated"
                + (numbered ? " from line " + earlier.place().line() : "")
                + (key.getValue().equals(MERGE)
                    ? "; list the maps under one, as in <<: [*a, *b]"
                    : "; remove the duplicate, or merge the two"));
      }
    }
    return new Node.Entries(place, Collections.unmodifiableMap(entries));
  }

  /** A map's own keys win over merged ones, and in a list of maps the earlier wins. */
  private static void merge(Node value, Place place, Map<String, Node> entries) {
    for (Node source : value.asList()) {
      if (!(source instanceof Node.Entries map)) {
        throw place.error(
            "merges maps, but found "
                + source.describe()
                + "; write <<: *name, where &name marks a map above");
      }
      map.entries().forEach(entries::putIfAbsent);
    }
  }

  private int line(Optional<Mark> mark) {
    return numbered ? mark.map(at -> at.getLine() + 1).orElse(0) : 0;
  }
}
