package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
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
  public WallTransfer wallTransfer(Tensor molecular, Expression carried, Kind kind) {
    IntFunction<WallTransfer> laws =
        cached(mixing -> mixing.wallTransfer(molecular, carried, kind));
    Mesh mesh = equations.domain().mesh();
    return new WallTransfer(
        face -> laws.apply(mesh.region(Faces.element(face))).isWall().test(face),
        equations.variables().byRegion(region -> laws.apply(region).conductance()),
        equations.variables().byRegion(region -> laws.apply(region).indicator()));
  }

  private <T> IntFunction<T> cached(Function<Mixing, T> value) {
    Map<Integer, T> byRegion = new HashMap<>();
    return region ->
        byRegion.computeIfAbsent(
            region, key -> value.apply(FlowEffects.in(equations, key).mixing()));
  }
}
