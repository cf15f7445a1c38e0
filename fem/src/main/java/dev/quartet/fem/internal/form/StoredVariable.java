package dev.quartet.fem.internal.form;

/** A stored value that a physics works out itself. */
public record StoredVariable(String key, Per per) implements Stored {
  /** Of a value at Gauss points: the same at the start of the step. */
  public StoredVariable before() {
    return new StoredVariable(key + " before", Per.GAUSS_POINT);
  }
}
