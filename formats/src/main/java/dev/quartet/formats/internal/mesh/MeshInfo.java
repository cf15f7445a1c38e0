package dev.quartet.formats.internal.mesh;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.Quality;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The description of a file that {@code mesh info} prints. Counts are the file's own, even for
 * elements that Quartet cannot solve on.
 */
public final class MeshInfo {
  private record Part(Label label, String kind, long count, String remark) {}

  private final RawMesh raw;
  private final long elements;
  private final BoundingBox extent;
  private final List<Part> parts = new ArrayList<>();
  private final Problems problems = new Problems();
  private final Optional<Mesh> mesh;
  private final Optional<DoubleSummaryStatistics> quality;

  public MeshInfo(RawMesh raw) {
    this.raw = raw;
    int top = raw.topDimension();
    elements =
        raw.blocks().stream()
            .filter(block -> block.standing() == RawMesh.Role.BLOCK || block.dimension() == top)
            .mapToLong(RawMesh.Block::count)
            .sum();
    mesh = problems.attemptTo(() -> raw.toMesh(CaseFiles.Needs.WHAT_THERE_IS));
    extent =
        BoundingBox.of(
            mesh.map(Mesh::dimension).orElse(raw.dimension()),
            raw.nodeCount(),
            (node, axis) -> raw.coordinates().get(3 * node + axis));
    quality = mesh.map(Quality::of).filter(statistics -> statistics.getCount() > 0);
    Map<Part, Long> counts = new LinkedHashMap<>();
    raw.blocks().stream()
        .filter(
            block -> block.dimension() >= top - 1 || block.standing() != RawMesh.Role.INCIDENTAL)
        .forEach(
            block ->
                block
                    .groups()
                    .forEach(
                        group ->
                            counts.merge(
                                new Part(
                                    group,
                                    block.typeName().toLowerCase(Locale.ROOT),
                                    0,
                                    block.type().isEmpty() && block.count() > 0
                                        ? "cannot be solved on"
                                        : ""),
                                (long) block.count(),
                                Long::sum)));
    counts.forEach((part, count) -> parts.add(new Part(part.label, part.kind, count, part.remark)));
    raw.sideSets().forEach(set -> parts.add(part(set, "side set")));
    raw.nodeSets().forEach(set -> parts.add(part(set, "node set")));
  }

  private static Part part(RawMesh.Group set, String kind) {
    DoubleSummaryStatistics factors = Arrays.stream(set.factors().toArray()).summaryStatistics();
    boolean plain = factors.getCount() == 0 || (factors.getMin() == 1 && factors.getMax() == 1);
    return new Part(
        set.label(),
        kind,
        set.members().size(),
        plain
            ? ""
            : "distribution factors from "
                + Numbers.brief(factors.getMin())
                + " to "
                + Numbers.brief(factors.getMax()));
  }

  public String text() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                raw.format(),
                raw.nodeCount() + " nodes, " + elements + " elements",
                "Extent: " + extent));
    quality.ifPresent(
        scaled ->
            lines.add(
                "Quality (scaled Jacobian; 1 is ideal, 0 flat): least "
                    + Numbers.rounded(scaled.getMin(), 3)
                    + ", mean "
                    + Numbers.rounded(scaled.getAverage(), 3)));
    lines.add("In the file:");
    parts.forEach(
        part ->
            lines.add(
                "  "
                    + part.label
                    + ": "
                    + part.kind
                    + ", "
                    + part.count
                    + (part.remark.isEmpty() ? "" : "; " + part.remark)));
    mesh.ifPresent(
        usable ->
            lines.addAll(
                List.of(
                    "Regions: " + Spelling.list(usable.regions()),
                    "Boundaries: "
                        + Spelling.list(
                            Stream.concat(
                                    NamedParts.boundaryLabels(usable).stream(),
                                    Stream.of(NamedParts.ALL))
                                .toList()))));
    raw.warnings().forEach(warning -> lines.add("Warning: " + warning.message()));
    problems.all().forEach(problem -> lines.add("A case could not use it: " + problem.message()));
    return String.join("\n", lines);
  }

  public String json() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeStringField("format", raw.format());
      json.writeNumberField("nodes", raw.nodeCount());
      json.writeNumberField("elements", elements);
      json.writeNumberField("dimension", extent.low().size());
      for (Map.Entry<String, Doubles> corner :
          List.of(Map.entry("from", extent.low()), Map.entry("to", extent.high()))) {
        json.writeFieldName(corner.getKey());
        json.writeArray(corner.getValue().toArray(), 0, corner.getValue().size());
      }
      if (quality.isPresent()) {
        json.writeNumberField("least_quality", quality.get().getMin());
        json.writeNumberField("mean_quality", quality.get().getAverage());
      }
      writeNames(
          json,
          "regions",
          mesh.map(Mesh::regions).orElse(List.of()).stream().map(Label::name).toList());
      writeNames(
          json,
          "boundaries",
          mesh.map(NamedParts::boundaryLabels).orElse(List.of()).stream()
              .map(Label::name)
              .toList());
      writeNames(json, "problems", problems.all().stream().map(Problem::message).toList());
      writeNames(json, "warnings", raw.warnings().stream().map(Problem::message).toList());
      writeParts(json);
      json.writeEndObject();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  private static void writeNames(JsonGenerator json, String key, List<String> names)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(names.toArray(new String[0]), 0, names.size());
  }

  private void writeParts(JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("parts");
    for (Part part : parts) {
      json.writeStartObject();
      json.writeStringField("name", part.label.name());
      if (part.label.id() != Label.NO_ID) {
        json.writeNumberField("id", part.label.id());
      }
      json.writeStringField("kind", part.kind);
      json.writeNumberField("count", part.count);
      if (!part.remark.isEmpty()) {
        json.writeStringField("remark", part.remark);
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
