package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.setup.CaseKeys;
import dev.quartet.model.internal.value.ValueReader;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * docs/reference.md is written from the declarations of the keys. -Dquartet.update=true renews it.
 */
class ReferenceTest {
  private final StringBuilder page =
      new StringBuilder(
          """
          # Reference of keys

          Generated from the declarations in the code, by `mvn verify -Dquartet.update=true`. [Case files](case-file.md)
          explains values, and what the keys mean together. Where a list is expected, one entry may stand alone.
          """);

  @Test
  void isUpToDate() throws IOException {
    CaseKeys keys = CaseKeys.installed();
    table("Top level", "", keys.all(), false);
    keys.all().stream()
        .filter(key -> !key.type().syntax().keys().isEmpty())
        .forEach(
            key ->
                table(
                    "`"
                        + key.name()
                        + key.type()
                            .syntax()
                            .nesting()
                            .replace("[]", key.name().equals("solve") ? "" : "[]")
                        + "`",
                    "",
                    key.type().syntax().keys(),
                    true));
    keys.physics()
        .forEach(
            physics ->
                table(
                    "A subsystem with `physics: " + physics.name() + "`",
                    "",
                    physics.keys(),
                    true));
    table("A value written as a map", "", ValueReader.KEYS, true);
    assertThat(Docs.generated("reference.md", page.toString())).isEqualTo(page.toString());
  }

  private void table(String heading, String prefix, List<Key<?>> keys, boolean nested) {
    page.append("\n## ")
        .append(heading)
        .append("\n\n| Key | Type | Default | Meaning |\n|---|---|---|---|\n");
    rows(prefix, keys, nested);
  }

  private void rows(String prefix, List<Key<?>> keys, boolean nested) {
    for (Key<?> key : keys) {
      String fallback =
          key.isRequired() ? "required" : key.fallback().map(text -> "`" + text + "`").orElse("");
      page.append(
              String.join(
                  " | ",
                  "| `" + prefix + key.name() + "`",
                  key.type().description(),
                  fallback,
                  key.help()))
          .append(" |\n");
      if (nested && !key.name().equals("mesh")) {
        rows(
            prefix + key.name() + key.type().syntax().nesting() + ".",
            key.type().syntax().keys(),
            true);
      }
    }
  }
}
