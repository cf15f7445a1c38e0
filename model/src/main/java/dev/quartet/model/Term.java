package dev.quartet.model;

/** A value at each point of the domain. Quartet implements this, and may add to it. */
public interface Term {
  Term plus(Term other);

  Term minus(Term other);

  Term times(Term other);

  Term over(Term other);

  /** Along x, y or z, counted from 0. */
  Term derivative(int axis);
}
