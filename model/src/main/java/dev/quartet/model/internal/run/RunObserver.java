package dev.quartet.model.internal.run;

import dev.quartet.model.internal.subsystem.NodalField;
import java.util.List;
import java.util.Map;

/** Is told what a run does, on the stepping thread. */
public interface RunObserver {
  default void progressed(Progress progress) {}

  /** A progress message, such as a change of solution strategy. */
  default void noted(String remark) {}

  /**
   * A notice that does not affect the answer, but is shown even with {@code --quiet}. Any thread
   * may call it.
   */
  default void alerted(String notice) {}

  /**
   * What the run is doing from now on, such as "solving heat". It is shown only if the run is
   * otherwise silent for long. Any thread may call it.
   */
  default void working(String activity) {}

  /** The run starts, or goes on from an earlier step. */
  default void resumed(long steps, double time, Map<String, Double> monitors) {}

  default void accepted(double time, Map<String, Double> monitors) {}

  /** The fields of each subsystem, whenever output is due. */
  default void sampled(
      double time, Map<String, List<NodalField>> fields, Map<String, Double> monitors) {}

  static RunObserver all(List<RunObserver> observers) {
    return new RunObserver() {
      @Override
      public void progressed(Progress progress) {
        observers.forEach(observer -> observer.progressed(progress));
      }

      @Override
      public void noted(String remark) {
        observers.forEach(observer -> observer.noted(remark));
      }

      @Override
      public void alerted(String notice) {
        observers.forEach(observer -> observer.alerted(notice));
      }

      @Override
      public void working(String activity) {
        observers.forEach(observer -> observer.working(activity));
      }

      @Override
      public void resumed(long steps, double time, Map<String, Double> monitors) {
        observers.forEach(observer -> observer.resumed(steps, time, monitors));
      }

      @Override
      public void accepted(double time, Map<String, Double> monitors) {
        observers.forEach(observer -> observer.accepted(time, monitors));
      }

      @Override
      public void sampled(
          double time, Map<String, List<NodalField>> fields, Map<String, Double> monitors) {
        observers.forEach(observer -> observer.sampled(time, fields, monitors));
      }
    };
  }
}
