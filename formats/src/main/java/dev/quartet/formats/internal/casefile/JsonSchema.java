package dev.quartet.formats.internal.casefile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.setup.CaseKeys;
import dev.quartet.model.internal.value.ValueReader;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys of a case as a JSON Schema, draft 7. Ranges and names are left to {@code check}. */
public final class JsonSchema {
  private final Map<Key<?>, String> references = new HashMap<>();
  private final Map<String, Object> definitions = new TreeMap<>();

  private JsonSchema() {}

  public static void write(Writer out) throws IOException {
    JsonSchema schema = new JsonSchema();
    Map<String, Object> top =
        object("$schema", "http://json-schema.org/draft-07/schema#", "title", "A Quartet case");
    top.putAll(schema.section(CaseKeys.installed().all()));
    top.put("definitions", schema.definitions);
    try (JsonGenerator json =
        new JsonFactory()
            .createGenerator(out)
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
            .useDefaultPrettyPrinter()) {
      write(top, json);
      json.writeRaw('\n');
    }
  }

  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(item, json);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value);
    }
  }

  private Map<String, Object> of(Syntax syntax) {
    if (syntax instanceof Syntax.Keys map) {
      return section(map.keys());
    } else if (syntax instanceof Syntax.Items items) {
      return anyOf(object("type", "array", "items", of(items.item())), of(items.item()));
    } else if (syntax instanceof Syntax.Named named) {
      return object("type", List.of("object", "null"), "additionalProperties", of(named.entry()));
    } else if (syntax instanceof Syntax.Either either) {
      return anyOf(of(either.brief()), of(either.full()));
    } else if (syntax instanceof Syntax.Words choice) {
      return words(choice.words());
    } else if (syntax instanceof Syntax.Kinds kinds) {
      return kinds(kinds);
    }
    return switch ((Syntax.Plain) syntax) {
      case TEXT, FORMULA -> object("type", List.of("number", "string", "boolean"));
      case BOOLEAN ->
          anyOf(
              object("type", "boolean"),
              anyCase(List.of("true", "false", "yes", "no", "on", "off")));
      case NULL -> object("type", "null");
      case VALUE -> anyOf(ValueReader.FORMS.stream().map(this::of).toArray());
    };
  }

  private Map<String, Object> section(List<Key<?>> keys) {
    Map<String, Object> properties = new LinkedHashMap<>();
    keys.forEach(key -> properties.put(key.name(), object("$ref", reference(key))));
    List<String> required = keys.stream().filter(Key::isRequired).map(Key::name).toList();
    return object(
        "type",
        required.isEmpty() ? List.of("object", "null") : "object",
        "properties",
        properties,
        "required",
        required,
        "additionalProperties",
        false);
  }

  /** Each key is defined once, since many occur in several maps, and some within themselves. */
  private String reference(Key<?> key) {
    String name = references.get(key);
    if (name == null) {
      name = key.name() + "-" + references.size();
      references.put(key, name);
      Map<String, Object> definition =
          object("description", key.help() + " (" + key.type().description() + ")");
      key.fallback().ifPresent(text -> definition.put("default", literal(text)));
      definition.putAll(of(key.type().syntax()));
      definitions.put(name, definition);
    }
    return "#/definitions/" + name;
  }

  private Map<String, Object> kinds(Syntax.Kinds kinds) {
    String chooser = kinds.chooser().name();
    Map<String, Object> chosen = object("type", "object", "required", List.of(chooser));
    Map<String, Object> stated = object("$ref", "#/definitions/any-" + chooser);
    List<Object> rules =
        new ArrayList<>(
            List.of(
                chosen,
                object(
                    "properties", object(chooser, words(List.copyOf(kinds.further().keySet()))))));
    Map<String, Object> byName = new LinkedHashMap<>();
    kinds
        .further()
        .forEach(
            (kind, further) -> {
              definitions.put(
                  chooser + "-" + kind,
                  section(Stream.concat(kinds.keys().stream(), further.stream()).toList()));
              Map<String, Object> entry = object("$ref", "#/definitions/" + chooser + "-" + kind);
              rules.add(
                  object(
                      "if",
                      object(
                          "required",
                          List.of(chooser),
                          "properties",
                          object(chooser, anyCase(List.of(kind)))),
                      "then",
                      entry));
              byName.put(kind, object("if", chosen, "then", stated, "else", entry));
            });
    definitions.put("any-" + chooser, object("allOf", rules));
    return object("type", "object", "properties", byName, "additionalProperties", stated);
  }

  /** Editors offer the list, and accept the pattern too. */
  private static Map<String, Object> words(List<String> words) {
    return anyOf(object("enum", words.stream().map(JsonSchema::literal).toList()), anyCase(words));
  }

  private static Map<String, Object> anyCase(List<String> words) {
    return object(
        "type",
        "string",
        "pattern",
        words.stream()
            .map(
                word ->
                    word.codePoints().mapToObj(JsonSchema::anyCase).collect(Collectors.joining()))
            .collect(Collectors.joining("|", "^(", ")$")));
  }

  private static String anyCase(int character) {
    return character == '-' || character == '_'
        ? "[-_ ]"
        : "["
            + Character.toString(character)
            + (Character.isLowerCase(character)
                ? Character.toString(Character.toUpperCase(character))
                : "")
            + "]";
  }

  private static Object literal(String text) {
    return text.matches("true|false")
        ? Boolean.valueOf(text)
        : text.matches("-?\\d+(\\.\\d+)?(e-?\\d+)?") ? new BigDecimal(text) : text;
  }

  private static Map<String, Object> anyOf(Object... schemas) {
    return object("anyOf", List.of(schemas));
  }

  private static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put(keysAndValues[i].toString(), keysAndValues[i + 1]);
    }
    return object;
  }
}
