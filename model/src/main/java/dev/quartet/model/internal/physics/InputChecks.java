package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Reads and checks a subsystem's keys in such a way that the user is told of all errors in one
 * pass.
 */
public final class InputChecks {
  /** A condition on the data at some time. It throws {@link BadInput} if it is violated. */
  public interface Check {
    void verify(State state);
  }

  private final Domain domain;
  private final Calculus calculus;
  private final Problems problems;
  private final List<Check> checks = new ArrayList<>();

  public InputChecks(Domain domain, Calculus calculus, Problems problems) {
    this.domain = domain;
    this.calculus = calculus;
    this.problems = problems;
  }

  /** The value of a key, or zero. It must have a component for each axis. */
  public Vec vector(Section section, Key<Vec> key) {
    return section
        .find(key)
        .map(vector -> new Vec(perAxis(vector.components(), section.place(key))))
        .orElse(Vec.zero(calculus.dimension()));
  }

  /** Returns a list, after checking that it has an item for each axis. */
  public <T> List<T> perAxis(List<T> components, Place place) {
    if (components.size() != calculus.dimension()) {
      throw place.error(
          "needs "
              + calculus.dimension()
              + " components, one for each axis, but has "
              + components.size());
    }
    return components;
  }

  /**
   * Calls an action with each entry of a list of boundaries and its faces. An error in one does not
   * stop the others.
   */
  public void forEachBoundary(List<Section> entries, BiConsumer<Section, int[]> action) {
    forEach(
        entries,
        entry -> action.accept(entry, NamedParts.faces(domain, entry.get(BoundaryKeys.WHERE))));
  }

  /** Calls an action with each item. An error in one does not stop the others. */
  public <T> void forEach(Collection<T> items, Consumer<T> action) {
    problems.forEach(items, action);
  }

  /** Tells the user of something that is allowed, but probably not meant. */
  public void warn(Place place, String message) {
    problems.warn(place, message);
  }

  /** Adds a check that runs before every solve. It must not depend on any field. */
  public void checkEachStep(Check check) {
    checks.add(check);
  }

  public List<Check> checks() {
    return List.copyOf(checks);
  }
}
