package dev.quartet.coordinator.internal.stepping;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.MovingSource;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.model.internal.subsystem.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Warns of data that fixed steps do not resolve. A step sees the data only at its ends, so it
 * misses the area between the data and their chord. That area is summed over the steps taken.
 */
final class StepResolution {
  /** The share of the integral that may be missed. Eight steps a period miss 5% of a sine. */
  private static final double TOLERATED = 0.1;

  /** Data that vary by less than this share of their size count as constant. */
  private static final double RIPPLE = 1e-3;

  /** The points at which a moving source is followed. Their histories take 16 MB. */
  private static final int POINTS = 64;

  private final List<MissedArea> missedAreas = new ArrayList<>();

  /** {@code samples} are times that resolve all time-dependent data of the stage. */
  StepResolution(List<SubsystemDescriptor> subsystems, double[] samples, Interval stage) {
    Map<Scalar, Double> parameters = stage.parameters();
    for (SubsystemDescriptor subsystem : subsystems) {
      if (subsystem.role() == SubsystemDescriptor.Role.PRESCRIBED) {
        // A prescribed motion is integrated in substeps, with its own error control and its own
        // warning.
        continue;
      }
      String of = " of the subsystem " + subsystem.name();
      TimeFunctions timeFunctions = subsystem.timeFunctions();
      for (double[] signal : timeFunctions.at(samples, parameters)) {
        if (varies(signal)) {
          missedAreas.add(
              new MissedArea("the data" + of, subsystem.substeps(), samples, List.of(signal)));
        }
      }
      for (MovingSource source : timeFunctions.moving()) {
        double[] times = SwitchSearch.evenTimes(stage.start(), stage.end());
        List<double[]> histories =
            source.histories(POINTS, times, parameters).filter(StepResolution::varies).toList();
        missedAreas.add(new MissedArea(source.subject(), subsystem.substeps(), times, histories));
      }
    }
  }

  private static boolean varies(double[] signal) {
    DoubleSummaryStatistics all =
        Arrays.stream(signal).filter(Double::isFinite).summaryStatistics();
    return all.getMax() - all.getMin()
        > RIPPLE * Math.max(Math.abs(all.getMax()), Math.abs(all.getMin()));
  }

  /** Adds an accepted step, which was solved in these parts. */
  void count(Interval step, List<Interval> parts) {
    missedAreas.forEach(missedArea -> missedArea.count(step, parts));
  }

  /** Compares what has been missed so far with the integral up to the time that the stage ends. */
  Optional<Warning> warning(double end) {
    return missedAreas.stream()
        .filter(missedArea -> missedArea.share(end) > TOLERATED)
        .max(Comparator.comparingDouble(missedArea -> missedArea.share(end)))
        .map(
            missedArea ->
                StepWarnings.dataNotResolved(
                    missedArea.subject,
                    missedArea.worstLength,
                    missedArea.worstTime,
                    missedArea.share(end)));
  }

  /** What the steps have missed of one signal, or of one source at several points. */
  private static final class MissedArea {
    private final String subject;
    private final int substeps;
    private final double[] times;
    private final List<double[]> signals;

    /** The integral of the {@link SignalActivity} up to each time. */
    private final double[] integral;

    private double missed;
    private double worst;
    private double worstLength;
    private double worstTime;

    MissedArea(String subject, int substeps, double[] times, List<double[]> signals) {
      this.subject = subject;
      this.substeps = substeps;
      this.times = times;
      this.signals = signals;
      double[] activity = new double[times.length];
      signals.forEach(signal -> SignalActivity.add(signal, activity));
      integral = new double[times.length];
      for (int i = 1; i < times.length; i++) {
        integral[i] =
            integral[i - 1] + (activity[i - 1] + activity[i]) / 2 * (times[i] - times[i - 1]);
      }
    }

    double share(double end) {
      double whole = integral[sampleBefore(end) + 1];
      return whole > 0 ? missed / whole : 0;
    }

    void count(Interval step, List<Interval> parts) {
      double area = 0;
      for (Interval part : parts) {
        for (int i = 0; i < substeps; i++) {
          area +=
              areaOffChord(part.part((double) i / substeps, (i + 1.0) / substeps, TimeRule.EULER));
        }
      }
      missed += area;
      if (area > worst) {
        worst = area;
        worstLength = step.duration();
        worstTime = step.end();
      }
    }

    private double areaOffChord(Interval part) {
      double from = part.start();
      double to = part.end();
      int first = sampleBefore(from);
      int last = sampleBefore(to);
      double sum = 0;
      for (double[] signal : signals) {
        double start = interpolated(signal, first, from);
        double slope = (interpolated(signal, last, to) - start) / (to - from);
        double area = 0;
        for (int i = first + 1; i <= last; i++) {
          double width = (Math.min(times[i + 1], to) - Math.max(times[i - 1], from)) / 2;
          area += width * Math.abs(signal[i] - start - slope * (times[i] - from));
        }
        sum += Double.isFinite(area) ? area : 0;
      }
      return sum;
    }

    private double interpolated(double[] signal, int before, double time) {
      double share = (time - times[before]) / (times[before + 1] - times[before]);
      return (1 - share) * signal[before] + share * signal[before + 1];
    }

    /** The sample at or before a time, but never the last. */
    private int sampleBefore(double time) {
      int found = Arrays.binarySearch(times, time);
      return Math.max(0, Math.min(times.length - 2, found >= 0 ? found : -found - 2));
    }
  }
}
