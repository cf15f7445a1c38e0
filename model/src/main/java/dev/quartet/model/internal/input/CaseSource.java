package dev.quartet.model.internal.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a case was read from, so that another machine can read it too.
 *
 * @param files by the names that the case knows them by
 * @param values the text of each value once the settings are applied, by its path
 */
public record CaseSource(
    String name,
    String text,
    List<String> settings,
    Map<String, Path> files,
    Map<String, String> values) {}
