package dev.quartet.physics.thermal.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.MatrixFreeTerm;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The dense part of radiation's equations, G - F J. It is applied, and never assembled. */
final class RadiosityOperator implements MatrixFreeTerm {
  private final Equations equations;
  private final List<Enclosure> enclosures;
  private final Field radiosity;
  private final Field irradiation;
  private final Optional<Field> exposure;
  private final Map<Enclosure, int[]> indices = new HashMap<>();
  private final Map<Enclosure, ToDoubleFunction<State>> ambients = new HashMap<>();

  RadiosityOperator(
      Equations equations,
      List<Enclosure> enclosures,
      Field radiosity,
      Field irradiation,
      Optional<Field> exposure) {
    this.equations = equations;
    this.enclosures = enclosures;
    this.radiosity = radiosity;
    this.irradiation = irradiation;
    this.exposure = exposure;
    int[] all = radiosity.space().cells().toArray();
    for (Enclosure enclosure : enclosures) {
      Section keys = enclosure.keys();
      indices.put(
          enclosure,
          Arrays.stream(enclosure.faces()).map(face -> Arrays.binarySearch(all, face)).toArray());
      ambients.put(
          enclosure,
          equations
              .form()
              .uniform(
                  keys.find(EnclosureKeys.AMBIENT)
                      .map(
                          ambient ->
                              Emission.blackBody(
                                  ambient,
                                  keys.place(EnclosureKeys.AMBIENT),
                                  equations.context().constants()))
                      .orElse(Expression.ZERO)));
    }
    Stream.concat(Stream.of(irradiation), exposure.stream()).forEach(equations.form()::addIdentity);
  }

  @Override
  public void addResidual(State state, double[] residual) {
    DeformedConfiguration configuration =
        new DeformedConfiguration(
            equations.geometry().kinematics().meshAt(state),
            equations.geometry().kinematics().inactiveAt(state),
            state.scalar(Scalar.TIME));
    for (Enclosure enclosure : enclosures) {
      enclosure.follow(configuration);
      subtract(
          enclosure,
          irradiation,
          enclosure.irradiation(
              radiosities(enclosure, state.current()),
              requireNonNull(ambients.get(enclosure)).applyAsDouble(state)),
          residual);
      exposure.ifPresent(field -> subtract(enclosure, field, enclosure.exposure(), residual));
    }
  }

  @Override
  public void addProduct(Doubles direction, double[] product) {
    enclosures.forEach(
        enclosure ->
            subtract(
                enclosure,
                irradiation,
                enclosure.irradiation(radiosities(enclosure, direction), 0),
                product));
  }

  @Override
  public Map<String, Doubles> remember() {
    Map<String, Doubles> stored = new HashMap<>();
    for (int i = 0; i < enclosures.size(); i++) {
      stored.putAll(
          enclosures
              .get(i)
              .configurationOfViewFactors()
              .asEntries(label(i), equations.domain().mesh()));
    }
    return stored;
  }

  @Override
  public void recall(Map<String, Doubles> stored) {
    for (int i = 0; i < enclosures.size(); i++) {
      enclosures
          .get(i)
          .returnTo(DeformedConfiguration.fromEntries(stored, label(i), equations.domain().mesh()));
    }
  }

  private static String label(int enclosure) {
    return "enclosure " + enclosure;
  }

  @Override
  public DoubleSupplier viewFactor(Name from, Name to) {
    return enclosures.stream()
        .flatMap(enclosure -> enclosure.viewFactor(from, to).stream())
        .findFirst()
        .orElseThrow(
            () ->
                from.place()
                    .error(
                        "no enclosure has walls on both "
                            + from.text()
                            + " and "
                            + to.text()
                            + "; name two boundaries of one enclosure"));
  }

  private double[] radiosities(Enclosure enclosure, Doubles values) {
    int first = equations.fields().offset(radiosity);
    return Arrays.stream(requireNonNull(indices.get(enclosure)))
        .mapToDouble(index -> values.get(first + index))
        .toArray();
  }

  private void subtract(Enclosure enclosure, Field rows, double[] values, double[] target) {
    int[] own = requireNonNull(indices.get(enclosure));
    for (int i = 0, first = equations.fields().offset(rows); i < own.length; i++) {
      target[first + own[i]] -= values[i];
    }
  }
}
