package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes the time derivatives of a field's nodal values in one step, from their change and the
 * previous step's end and mean rates.
 */
final class NodalRates {
  private static final int GRAIN = 16_384;

  private final State state;
  private final Field field;
  private final int offset;
  private final double changeWeight;
  private final double endWeight;
  private final double meanWeight;
  private final @Nullable Doubles ends;
  private final @Nullable Doubles means;

  NodalRates(Field field, Layout layout, State state) {
    this.state = state;
    this.field = field;
    offset = layout.offset(field);
    changeWeight = state.scalar(Scalar.CHANGE_WEIGHT);
    endWeight = state.scalar(Scalar.END_RATE_WEIGHT);
    meanWeight = state.scalar(Scalar.MEAN_RATE_WEIGHT);
    ends = state.stored().get(key(field, false));
    means = state.stored().get(key(field, true));
  }

  /** The key under which checkpoints store the rates. */
  static String key(Field field, boolean mean) {
    return (mean ? "mean rates of the values of " : "rates of the values of ") + field.name();
  }

  boolean areZero() {
    return changeWeight == 0 && endWeight == 0 && meanWeight == 0;
  }

  /** The rate of one of the field's values at the end of the step. */
  double at(int index) {
    return (changeWeight == 0 ? 0 : changeWeight * change(index))
        + (ends == null ? 0 : endWeight * ends.get(index))
        + (means == null || meanWeight == 0 ? 0 : meanWeight * means.get(index));
  }

  private double change(int index) {
    return state.current().get(offset + index) - state.previous().get(offset + index);
  }

  /** Writes the rates at the field's position in a state vector. */
  void copyTo(double[] target, Workers workers) {
    workers.forRanges(
        field.size(),
        GRAIN,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            target[offset + i] = at(i);
          }
        });
  }

  /** Does for the field's values what {@link RateUpdate#advance} does for points. */
  boolean advance(double duration, Map<String, double[]> store, Workers workers) {
    double[] newEnds = new double[field.size()];
    double[] newMeans = new double[field.size()];
    store.put(key(field, false), newEnds);
    store.put(key(field, true), newMeans);
    if (field.size() == 0) {
      return false;
    }
    double[] sums =
        workers.sums(
            field.size(),
            GRAIN,
            (from, to) -> {
              double both = 0;
              double now = 0;
              double before = 0;
              double perTime = 1 / duration;
              for (int i = from; i < to; i++) {
                newEnds[i] = at(i);
                newMeans[i] = change(i) * perTime;
                double gap = newEnds[i] - newMeans[i];
                double lastGap = ends == null || means == null ? 0 : ends.get(i) - means.get(i);
                both += gap * lastGap;
                now += gap * gap;
                before += lastGap * lastGap;
              }
              return new double[] {both, now, before};
            });
    return RateUpdate.hasReversed(sums[0], sums[1], sums[2]);
  }
}
