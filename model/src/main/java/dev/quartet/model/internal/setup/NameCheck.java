package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.ValueReader;
import dev.quartet.model.internal.value.Variable;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks that every variable and region that the case's values name exists. */
record NameCheck(Section top, ValueReader values, Problems problems) {
  /** Reports and returns the variables that mean nothing in this case. */
  Set<Variable> variables(List<SubsystemEntry> entries, Collection<Section> materials) {
    List<FieldDeclaration> declarations =
        entries.stream().flatMap(entry -> entry.declarations().stream()).toList();
    Set<String> known = new LinkedHashSet<>(StandardFields.independentNames());
    known.addAll(StandardFields.standardNames());
    known.add(BoundaryKeys.FACTOR);
    entries.forEach(entry -> known.addAll(entry.physics().variables(entry.keys(), materials)));
    declarations.stream()
        .filter(declaration -> !declaration.vector())
        .map(FieldDeclaration::name)
        .forEach(known::add);
    Map<String, Node> parameters = top.named(CaseKeys.PARAMETERS);
    parameters.forEach(
        (name, node) -> {
          if (StandardFields.independentNames().contains(name)
              || (known.contains(name)
                  && declarations.stream()
                      .anyMatch(
                          declaration ->
                              declaration.name().equals(StandardFields.meaning(name).field())))) {
            problems.add(
                node.place(),
                "would hide the variable " + name + "; give the parameter another name");
          }
        });
    entries.stream()
        .flatMap(entry -> entry.physics().variables(entry.keys(), materials).stream())
        .filter(parameters::containsKey)
        .distinct()
        .forEach(
            name ->
                problems.warn(
                    requireNonNull(parameters.get(name)).place(),
                    "hides the variable "
                        + name
                        + ": in expressions that name means this parameter"));
    Set<Variable> unknown = new HashSet<>(values.variables());
    unknown.removeIf(variable -> known.contains(variable.name()));
    known.addAll(parameters.keySet());
    values.variables().stream()
        .filter(unknown::contains)
        .forEach(
            variable ->
                problems.add(
                    variable.place(),
                    Spelling.quote(variable.name())
                        + " is neither a parameter nor a variable; "
                        + Spelling.advice(variable.name(), known)));
    return unknown;
  }

  void continuation(Stage.Continuation continuation) {
    String name = continuation.parameter().name();
    Set<String> parameters = top.named(CaseKeys.PARAMETERS).keySet();
    if (!parameters.contains(name)) {
      problems.add(
          continuation.place(),
          "there is no parameter "
              + Spelling.quote(name)
              + "; "
              + Spelling.advice(name, parameters));
    } else if (problems.isEmpty() && !values.uses(continuation.parameter())) {
      problems.add(
          continuation.place(),
          "no value uses the parameter "
              + name
              + ", so varying it would change nothing; name one that is used");
    }
  }

  /** Each region that is named must be on at least one mesh. */
  void regions(Map<String, Section> materials, List<Mesh> meshes) {
    List<Label> known =
        meshes.stream().flatMap(mesh -> mesh.regions().stream()).distinct().toList();
    values.regions().stream()
        .filter(name -> Label.find(known, name.text()).length == 0)
        .forEach(name -> problems.add(NamedParts.unknown("region", name, known)));
    boolean sound = true;
    for (Map.Entry<String, Section> material : materials.entrySet()) {
      if (materials.size() > 1 || material.getValue().has(Materials.REGIONS)) {
        for (Name name : Materials.regionsOf(material.getKey(), material.getValue())) {
          if (Label.find(known, name.text()).length == 0) {
            problems.add(
                name.place(),
                NamedParts.unknown("region", name, known).problems().get(0).message()
                    + ". List the ones that this material fills under regions");
            sound = false;
          }
        }
      }
    }
    if (!sound) {
      throw BadInput.reportedAlready();
    }
  }
}
