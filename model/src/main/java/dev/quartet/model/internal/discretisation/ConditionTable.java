package dev.quartet.model.internal.discretisation;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.MultiPointConstraint;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryTerms;
import dev.quartet.model.internal.physics.Embedding;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.NullSpace;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Records the {@link BoundaryTerms} of a subsystem. */
public final class ConditionTable implements BoundaryTerms {
  /** See {@link #supplyTo}. */
  private record InterfaceFlux(
      Cells faces,
      Expression inflow,
      Optional<Expression> ambient,
      BiConsumer<Equations, int[]> onReceipt) {}

  private final Equations equations;
  private final WeakForm form;
  private final Layout layout;
  private final Map<Component, Balance> balances = new LinkedHashMap<>();
  private final Map<Component, NullSpace> nullSpaces = new LinkedHashMap<>();
  private final List<InterfaceFlux> interfaceFluxes = new ArrayList<>();
  private final Map<String, Embedding> embeddings = new LinkedHashMap<>();

  ConditionTable(Equations equations, WeakForm form, Layout layout) {
    this.equations = equations;
    this.form = form;
    this.layout = layout;
  }

  @Override
  public Balance balance(Component unknown) {
    return balances.computeIfAbsent(unknown, key -> new Balance(unknown, form));
  }

  @Override
  public List<Balance> balances() {
    return List.copyOf(balances.values());
  }

  @Override
  public void addConstraint(MultiPointConstraint constraint) {
    form.add(constraint);
  }

  @Override
  public void constrainSum(Component unknown, double[] weights, double value, double[] shares) {
    int multiplier = layout.reserve(1);
    form.addConstant(multiplier, -value);
    for (int index = 0; index < weights.length; index++) {
      if (weights[index] != 0 || shares[index] != 0) {
        form.addLinear(multiplier, layout.place(unknown, index), weights[index]);
        form.addLinear(layout.place(unknown, index), multiplier, shares[index]);
      }
    }
  }

  @Override
  public NullSpace declareDiffusing(
      Component unknown, Expression source, Place place, String remedy) {
    return nullSpaces.computeIfAbsent(
        unknown, key -> new NullSpace(equations, unknown, source, place, remedy));
  }

  @Override
  public boolean isDiffusing(Component unknown) {
    return nullSpaces.containsKey(unknown);
  }

  @Override
  public NullSpace nullSpace(Component unknown) {
    return requireNonNull(nullSpaces.get(unknown));
  }

  @Override
  public void supplyTo(
      int[] faces,
      Expression inflow,
      Optional<Expression> ambient,
      BiConsumer<Equations, int[]> onReceipt) {
    interfaceFluxes.add(
        new InterfaceFlux(Cells.faces(Arrays.stream(faces)), inflow, ambient, onReceipt));
  }

  @Override
  public Embedding embedIn(Name field) {
    return embeddings.computeIfAbsent(field.text(), key -> new Embedding(field, equations));
  }

  public List<Embedding> embeddings() {
    return List.copyOf(embeddings.values());
  }

  /**
   * Takes those of another subsystem's fluxes that enter this one's domain. Returns whether there
   * were any.
   */
  public boolean receive(ConditionTable supplier, Component unknown) {
    boolean any = false;
    for (InterfaceFlux flux : supplier.interfaceFluxes) {
      int[] faces = flux.faces.where(equations.domain()::contains).faces().toArray();
      balance(unknown).addFlux(faces, flux.inflow);
      balance(unknown).markAsRadiation(faces, flux.inflow);
      flux.ambient.ifPresent(ambient -> nullSpace(unknown).addBoundaryValue(faces, ambient));
      flux.onReceipt.accept(equations, faces);
      any |= faces.length > 0;
    }
    return any;
  }

  List<Component> diffusing() {
    return List.copyOf(nullSpaces.keySet());
  }
}
