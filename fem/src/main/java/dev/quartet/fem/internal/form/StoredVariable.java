package dev.quartet.fem.internal.form;

/** A stored value that a physics computes itself, such as an internal variable. */
public record StoredVariable(String key, Per per) implements Stored {
  /** The same variable at the start of the step. Only for values at Gauss points. */
  public StoredVariable before() {
    return new StoredVariable(key + " before", Per.GAUSS_POINT);
  }
}
