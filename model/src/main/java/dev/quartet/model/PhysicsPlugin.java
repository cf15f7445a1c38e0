package dev.quartet.model;

import java.util.List;

/** A kind of subsystem, found with {@link java.util.ServiceLoader}. */
public interface PhysicsPlugin {
  /** The value of {@code physics} that chooses it. */
  String name();

  /** The scalar fields that it solves for. Every expression in a case may use them by name. */
  List<String> fields();

  /** The keys that its entry must have, each for a value. */
  List<String> properties();

  /** States the weak form within the domain; the case gives the conditions on its boundaries. */
  void formulate(Form form);
}
