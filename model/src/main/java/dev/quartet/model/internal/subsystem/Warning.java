package dev.quartet.model.internal.subsystem;

import dev.quartet.model.internal.input.Place;

/**
 * A reason to doubt the answer of a run that goes on.
 *
 * @param topic the same for the same cause at another step, so that a run reports it once
 * @param severity orders the warnings of one topic; the run reports the most severe
 * @param text names the place, the cause and a remedy
 */
public record Warning(String topic, double severity, String text) {
  public static Warning at(Place place, String topic, double severity, String message) {
    return new Warning(place + ": " + topic, severity, place + ": " + message);
  }
}
