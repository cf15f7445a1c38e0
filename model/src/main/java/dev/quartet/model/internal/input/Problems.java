package dev.quartet.model.internal.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Collects input errors, so that the user is told of all of them in one pass. */
public final class Problems {
  private final Set<Problem> found = new LinkedHashSet<>();

  private final Set<Problem> warnings = new LinkedHashSet<>();
  private Predicate<Problem> muted = problem -> false;

  public void add(Place place, String message) {
    add(place.error(message));
  }

  public void add(BadInput fault) {
    fault.problems().stream().filter(muted.negate()).forEach(found::add);
  }

  /** From now on ignores the errors that only follow from one reported already. */
  public void mute(Predicate<Problem> consequence) {
    muted = muted.or(consequence);
  }

  /**
   * Calls an action with each item. An error in one does not stop the others, but is thrown to the
   * caller at the end.
   */
  public <T> void forEach(Collection<T> items, Consumer<T> action) {
    boolean sound = true;
    for (T item : items) {
      sound &= attempt(() -> action.accept(item));
    }
    if (!sound) {
      throw BadInput.reportedAlready();
    }
  }

  /** Notes something that is allowed, but probably not meant. */
  public void warn(Place place, String message) {
    warnings.add(new Problem(place, message));
  }

  public List<Problem> all() {
    return List.copyOf(found);
  }

  public List<Problem> warnings() {
    return List.copyOf(warnings);
  }

  public boolean isEmpty() {
    return found.isEmpty();
  }

  /** Runs an action, and records its errors without throwing them. Returns whether it had none. */
  public boolean attempt(Runnable work) {
    return attemptTo(
            () -> {
              work.run();
              return true;
            })
        .isPresent();
  }

  /** Computes something; if that finds an error, records it and returns nothing. */
  public <T> Optional<T> attemptTo(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (BadInput fault) {
      add(fault);
      return Optional.empty();
    }
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new BadInput(
          found.stream()
              .sorted(
                  Comparator.comparing((Problem problem) -> problem.place().file())
                      .thenComparing(problem -> problem.place().line()))
              .toList());
    }
  }
}
