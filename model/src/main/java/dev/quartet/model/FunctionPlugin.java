package dev.quartet.model;

/** A function that expressions may call, found with {@link java.util.ServiceLoader}. */
public interface FunctionPlugin {
  /** What expressions call it, in any letter case. */
  String name();

  int argumentCount();

  /**
   * Many threads call it at once, and it must give the same value for the same arguments. It is
   * differentiated by differences. The array is the caller's, and is used again.
   */
  double value(double[] arguments);
}
