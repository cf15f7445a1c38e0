package dev.quartet.model.internal.value;

import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An expression that has one operand for each of some regions, given by name or number. */
public record ByRegion(List<String> regions, Place place) implements Operation {
  /** An expression for each region of a mesh. */
  public static Expression over(Mesh mesh, Place place, IntFunction<Expression> inRegion) {
    Expression[] values =
        IntStream.range(0, mesh.regions().size()).mapToObj(inRegion).toArray(Expression[]::new);
    return Arrays.stream(values).allMatch(values[0]::equals)
        ? values[0]
        : new ByRegion(mesh.regions().stream().map(Label::name).toList(), place).of(values);
  }

  public Expression choose(Label region, Expression[] operands) {
    int index =
        regions.contains(region.name())
            ? regions.indexOf(region.name())
            : regions.indexOf(String.valueOf(region.id()));
    return index >= 0
        ? operands[index]
        : Undefined.because(place, "has no value for the region " + region.name() + "; add one");
  }
}
