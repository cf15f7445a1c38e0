package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.solve.Kinks;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** All that a physics has stated, for {@link Formulation} to finish. */
final class Statement {
  /** A matrix times one field, in the equations of another. */
  record LinearTerm(Field row, Field column, SparseMatrix matrix) {}

  /** An inflow for whoever solves for the field that this physics acts on. */
  record Gift(
      Cells faces,
      Expression inflow,
      Optional<Expression> ambient,
      BiConsumer<Equations, int[]> onReceipt) {}

  final Scope scope;
  final Layout layout = new Layout();
  final WeakForm form = new WeakForm();
  final List<Field> unknowns = new ArrayList<>();

  /** The unknowns that go into the results. */
  final List<Field> shown = new ArrayList<>();

  final Map<Component, Balance> balances = new LinkedHashMap<>();
  final Map<Component, Level> levels = new LinkedHashMap<>();
  final Map<Component, Expression> initialValues = new HashMap<>();
  final Map<String, Vec> offers = new LinkedHashMap<>();
  final List<Expression> requested = new ArrayList<>();
  final Map<String, Double> figures = new LinkedHashMap<>();
  final List<LinearTerm> linearTerms = new ArrayList<>();
  final List<Gift> gifts = new ArrayList<>();
  final List<Equations.Check> checks = new ArrayList<>();
  final List<Function<Formulation, Annex>> annexes = new ArrayList<>();
  final List<Function<Formulation, Diagnostic>> diagnostics = new ArrayList<>();
  final List<Kinks> kinks = new ArrayList<>();
  final Set<Field> auxiliary = new HashSet<>();
  final Set<Field> evolving = new HashSet<>();
  final Map<String, Embedding> embeddings = new LinkedHashMap<>();
  Optional<Cells> allFaces = Optional.empty();
  Optional<Expression> section = Optional.empty();
  boolean collocated;
  boolean solvedAtStart;
  boolean wholeSteps;
  boolean activeSet;
  boolean undividedSteps;
  boolean lags;
  boolean throughFlow;
  Optional<Unassembled> unassembled = Optional.empty();
  Optional<Function<State, double[]>> replay = Optional.empty();

  Statement(Scope scope, List<Field> fields) {
    this.scope = scope;
    fields.forEach(layout::add);
    unknowns.addAll(fields);
    shown.addAll(fields);
  }
}
