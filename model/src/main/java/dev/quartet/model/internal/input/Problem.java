package dev.quartet.model.internal.input;

/** One error in the input. */
public record Problem(Place place, String message) {
  @Override
  public String toString() {
    return place + ": " + message;
  }
}
