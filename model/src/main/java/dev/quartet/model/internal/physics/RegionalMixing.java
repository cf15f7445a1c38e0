package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/** In each region, the mixing of the flow that is there. */
record RegionalMixing(Equations equations) implements Mixing {
  @Override
  public Tensor effective(Tensor molecular, Expression carried, Kind kind) {
    IntFunction<Tensor> tensors = cached(mixing -> mixing.effective(molecular, carried, kind));
    int size = molecular.rows().size();
    return Tensor.of(
        size,
        size,
        (i, j) -> equations.variables().byRegion(region -> tensors.apply(region).get(i, j)));
  }

  @Override
  public WallLayer wallLayer(Tensor molecular, Expression carried, Kind kind) {
    IntFunction<WallLayer> layers = cached(mixing -> mixing.wallLayer(molecular, carried, kind));
    Variables variables = equations.variables();
    return new WallLayer(
        variables.byRegion(region -> layers.apply(region).indicator()),
        Vec.of(
            molecular.rows().size(),
            axis -> variables.byRegion(region -> layers.apply(region).reach().get(axis))));
  }

  private <T> IntFunction<T> cached(Function<Mixing, T> value) {
    Map<Integer, T> byRegion = new HashMap<>();
    return region ->
        byRegion.computeIfAbsent(
            region, key -> value.apply(FlowEffects.in(equations, key).mixing()));
  }
}
