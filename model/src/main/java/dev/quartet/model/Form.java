package dev.quartet.model;

/** A weak form under construction. Quartet implements this, and may add to it. */
public interface Form {
  int dimension();

  /** An expression as a case would write it, of numbers, x, y, z, t and any subsystem's fields. */
  Term value(String expression);

  /** What the case gives for one of {@link PhysicsPlugin#properties}. */
  Term property(String key);

  /** The time derivative of one of the plug-in's own fields. */
  Term rate(String field);

  /** The test function that makes a field's equations. */
  Term test(String field);

  /** Adds the integral of a term that is linear in the test functions. Their sum is to be zero. */
  void add(Term integrand);
}
