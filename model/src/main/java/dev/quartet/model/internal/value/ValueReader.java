package dev.quartet.model.internal.value;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.ReadContext;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the values of one case: resolves its parameters, and notes the names that it uses. */
public final class ValueReader implements ReadContext {
  private static final int PARAMETER_CHAIN_LIMIT = 200;

  private static final Key<Expression> OF =
      Key.required("of", Values.ANY, "what the first column is, such as T or t");
  private static final Key<Node> TABLE =
      Key.required(
          "table",
          new Type<>("rows or file", Types.NUMBER.list().list().syntax(), (node, reading) -> node),
          "rows such as [[0, 1], [100, 2]], or a CSV file");
  private static final Key<List<Name>> COLUMNS =
      Key.optional(
          "columns",
          Types.NAME.list().then(ValueReader::twoColumns),
          "the argument's and the value's column, if the table has more than two: by number from 1,"
              + " or by the start of the heading in any letter case");
  private static final Key<Table.Outside> OUTSIDE =
      Key.withDefault(
          "outside",
          Types.choice(Table.Outside.class),
          "error",
          "what happens beyond the first and last rows");
  private static final Key<Map<String, Expression>> BY_REGION =
      Key.optional(
          "by_region",
          new Type<Expression>("value", Syntax.Plain.VALUE, (node, reading) -> reading.value(node))
              .byName(),
          "a value for each region");

  /** The keys of a value that is written as a map. */
  public static final List<Key<?>> KEYS = List.of(OF, TABLE, COLUMNS, OUTSIDE, BY_REGION);

  /** The ways to write a value. */
  public static final List<Syntax> FORMS =
      List.of(
          Syntax.Plain.FORMULA,
          new Syntax.Keys(List.of(OF, TABLE, COLUMNS, OUTSIDE)),
          new Syntax.Keys(List.of(BY_REGION)));

  private final Problems problems;
  private final CaseFiles files;
  private final Map<String, Node> declared;
  private final Set<String> varied;
  private final Map<String, Optional<Expression>> parameters = new HashMap<>();
  private final Set<String> resolving = new LinkedHashSet<>();
  private final Map<Scalar, Double> startingValues = new LinkedHashMap<>();
  private final Set<Variable> variables = new LinkedHashSet<>();
  private final List<Name> regions = new ArrayList<>();
  private final Set<Scalar> usedInValues = new HashSet<>();

  /**
   * Resolves the parameters.
   *
   * @param varied the parameters that a continuation changes; all others become plain numbers
   */
  public ValueReader(
      Map<String, Node> declared, Set<String> varied, CaseFiles files, Problems problems) {
    this.declared = declared;
    this.varied = varied;
    this.files = files;
    this.problems = problems;
    declared.forEach((name, node) -> problems.attempt(() -> parameter(name, node)));
  }

  @Override
  public Problems problems() {
    return problems;
  }

  /** The declared values of the parameters that a continuation changes. */
  public Map<Scalar, Double> startingValues() {
    return Map.copyOf(startingValues);
  }

  /** Whether some value outside the parameters depends on a varied parameter. */
  public boolean uses(Scalar parameter) {
    return usedInValues.contains(parameter);
  }

  /** Every name that was read and is not a parameter. */
  public Set<Variable> variables() {
    return Collections.unmodifiableSet(variables);
  }

  /** Every region that a by_region names. */
  public List<Name> regions() {
    return Collections.unmodifiableList(regions);
  }

  @Override
  public Expression value(Node node) {
    Expression value = read(node);
    if (resolving.isEmpty()) {
      usedInValues.addAll(value.symbols(Scalar.class));
      return node instanceof Node.Text ? Roots.extended(value, node.place()) : value;
    }
    return value;
  }

  @Override
  public Path path(Name file) {
    return files.resolve(file);
  }

  @Override
  public Recording recording(Name file) {
    return files.recording(file);
  }

  @Override
  public Expression fixedValue(Node node) {
    Expression value = read(node);
    for (Scalar parameter : value.symbols(Scalar.class)) {
      if (!node.place().path().startsWith("solve")) {
        throw node.place()
            .error(
                "is settled before the run, so it cannot follow the continuation of "
                    + parameter.name()
                    + "; give it a parameter of its own");
      }
    }
    Expression fixed = atStart(value);
    return Checked.verified(
        fixed.isConstant() ? new Checked(Limit.FINITE, node.place()).of(fixed) : fixed);
  }

  private Expression atStart(Expression value) {
    return value.substitute(
        symbol ->
            symbol instanceof Scalar scalar
                ? Expression.constant(requireNonNull(startingValues.get(scalar)))
                : symbol.of());
  }

  private Expression read(Node node) {
    if (node instanceof Node.Text text) {
      return ExpressionParser.parse(text.text(), node.place(), name -> resolve(name, node.place()));
    }
    if (!(node instanceof Node.Entries)) {
      throw node.expected("a number, an expression, {of, table} or {by_region}");
    }
    if (node.child(BY_REGION.name()).isPresent()) {
      Map<String, Expression> values = Types.section(BY_REGION).read(node, this).get(BY_REGION);
      values.keySet().forEach(region -> regions.add(new Name(region, node.place())));
      return new ByRegion(List.copyOf(values.keySet()), node.place())
          .of(values.values().toArray(new Expression[0]));
    }
    Section table = Types.section(OF, TABLE, COLUMNS, OUTSIDE).read(node, this);
    return Table.lookUp(
        rows(table.get(TABLE), table.find(COLUMNS).orElse(List.of())),
        table.get(OUTSIDE),
        table.get(OF),
        node.place());
  }

  private static List<Name> twoColumns(List<Name> columns, Place place) {
    if (columns.size() != 2
        || columns.stream().anyMatch(column -> column.text().matches("\\s*|0+|-\\d+"))) {
      throw place.error(
          "name the argument's and the value's column, as in [1, 3] or [temperature, density];"
              + " numbers count from 1");
    }
    return columns;
  }

  private List<CaseFiles.TableRow> rows(Node table, List<Name> columns) {
    if (table instanceof Node.Text file) {
      return files.table(new Name(file.text(), file.place()), columns);
    }
    List<Integer> picked =
        columns.isEmpty() ? List.of(0, 1) : columns.stream().map(ValueReader::columnIndex).toList();
    int needed = Collections.max(picked) + 1;
    return Types.NUMBER
        .list()
        .then(
            (row, place) -> {
              if (columns.isEmpty() ? row.size() != 2 : row.size() < needed) {
                throw place.error(
                    (columns.isEmpty()
                            ? "a row of a table is a pair such as [100, 2.5]"
                            : "columns asks for number " + needed + " of each row")
                        + ", but this has "
                        + row.size()
                        + " numbers");
              }
              return new CaseFiles.TableRow(row.get(picked.get(0)), row.get(picked.get(1)), place);
            })
        .list()
        .read(table, this);
  }

  private static int columnIndex(Name column) {
    if (!column.text().matches("\\d{1,9}")) {
      throw column
          .place()
          .error("rows that are written in the case have no headings; give the column's number");
    }
    return Integer.parseInt(column.text()) - 1;
  }

  private Expression resolve(String name, Place place) {
    Node parameter = declared.get(name);
    if (parameter != null) {
      return parameter(name, parameter);
    }
    Variable variable = new Variable(name, place);
    variables.add(variable);
    return variable.of();
  }

  private Expression parameter(String name, Node node) {
    if (!parameters.containsKey(name)) {
      if (!resolving.add(name)) {
        throw node.place()
            .error(
                "is defined in a circle, through "
                    + Spelling.list(resolving)
                    + "; give one of them a number");
      }
      parameters.put(name, problems.attemptTo(() -> define(name, node)));
      resolving.remove(name);
    }
    return requireNonNull(parameters.get(name)).orElseThrow(BadInput::reportedAlready);
  }

  private Expression define(String name, Node node) {
    if (!ExpressionParser.isName(name)) {
      throw node.place()
          .error(
              "expressions could not refer to this name; use letters, digits and _, and no word"
                  + " such as pi or and");
    }
    if (resolving.size() > PARAMETER_CHAIN_LIMIT) {
      throw node.place()
          .error(
              "parameters refer to each other more than "
                  + PARAMETER_CHAIN_LIMIT
                  + " deep; define each before its use");
    }
    Expression value = read(node);
    if (value.isConstant() && !Limit.FINITE.allows(value.value())) {
      throw node.place().error(Limit.FINITE.complaint().apply(value.value()));
    }
    if (!varied.contains(name)) {
      return value;
    }
    if (!atStart(value).isConstant()) {
      throw node.place().error("a continuation varies this parameter, so it must be a number");
    }
    startingValues.put(new Scalar(name), atStart(value).value());
    return new Scalar(name).of();
  }
}
