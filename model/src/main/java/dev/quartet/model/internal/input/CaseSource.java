package dev.quartet.model.internal.input;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a case was read from, so that another machine can read it too.
 *
 * @param files the case file first
 * @param plugins the checksum of each plug-in that the case uses, by its label
 * @param values the text of each value once the settings are applied, by its path
 */
public record CaseSource(
    String name,
    String text,
    List<String> settings,
    List<InputFile> files,
    Map<String, String> plugins,
    Map<String, String> values) {
  /** The checksum of each file and plug-in that the case depends on, beyond its own text. */
  public Map<String, String> checksums() {
    Map<String, String> all = new TreeMap<>(plugins);
    files.stream()
        .filter(file -> file.kind() != InputFile.Kind.CASE)
        .forEach(file -> file.sha256().ifPresent(sum -> all.put(file.name(), sum)));
    return all;
  }
}
