package dev.quartet.formats.internal.casefile;

import dev.quartet.model.internal.input.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.events.DocumentEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ImplicitTuple;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;
import org.snakeyaml.engine.v2.events.StreamStartEvent;

/** Writes a tree as YAML. Maps and lists that fit on one line use flow style. */
public final class YamlText {
  private static final int LINE = 100;

  private final List<Event> events = new ArrayList<>();

  private YamlText() {}

  public static String of(Node root) {
    YamlText text = new YamlText();
    text.events.add(new StreamStartEvent());
    text.events.add(new DocumentStartEvent(false, Optional.empty(), Map.of()));
    text.add(root, 0);
    text.events.add(new DocumentEndEvent(false));
    text.events.add(new StreamEndEvent());
    return new Present(
            DumpSettings.builder()
                .setWidth(LINE + 40)
                .setIndicatorIndent(2)
                .setIndentWithIndicator(true)
                .build())
        .emitToString(text.events.iterator());
  }

  private void add(Node node, int depth) {
    FlowStyle style =
        depth > 1 && (length(node) <= LINE || isFlat(node)) ? FlowStyle.FLOW : FlowStyle.BLOCK;
    if (node instanceof Node.Entries map) {
      events.add(new MappingStartEvent(Optional.empty(), Optional.empty(), true, style));
      map.entries()
          .forEach(
              (key, child) -> {
                add(key, true);
                add(child, depth + 1);
              });
      events.add(new MappingEndEvent());
    } else if (node instanceof Node.Items list) {
      events.add(new SequenceStartEvent(Optional.empty(), Optional.empty(), true, style));
      list.items().forEach(item -> add(item, depth + 1));
      events.add(new SequenceEndEvent());
    } else if (node instanceof Node.Text word) {
      add(word.text(), !YamlTree.NULLS.contains(word.text()));
    } else {
      add("null", true);
    }
  }

  private void add(String text, boolean mayBePlain) {
    events.add(
        new ScalarEvent(
            Optional.empty(),
            Optional.empty(),
            new ImplicitTuple(mayBePlain, true),
            text,
            ScalarStyle.PLAIN));
  }

  private static boolean isFlat(Node node) {
    return node instanceof Node.Items list
        && list.items().stream().noneMatch(Node.Entries.class::isInstance);
  }

  private static int length(Node node) {
    if (node instanceof Node.Entries map) {
      return map.entries().entrySet().stream()
          .mapToInt(entry -> entry.getKey().length() + 4 + length(entry.getValue()))
          .sum();
    } else if (node instanceof Node.Items list) {
      return list.items().stream().mapToInt(item -> 2 + length(item)).sum();
    }
    return node instanceof Node.Text word ? word.text().length() : 4;
  }
}
