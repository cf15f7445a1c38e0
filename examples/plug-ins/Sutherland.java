import dev.quartet.model.FunctionPlugin;

/** sutherland(T, T0, S): a gas's conductivity or viscosity, as a multiple of that at T0. */
public final class Sutherland implements FunctionPlugin {
  /** For the service loader. */
  public Sutherland() {}

  @Override
  public String name() {
    return "sutherland";
  }

  @Override
  public int argumentCount() {
    return 3;
  }

  @Override
  public double value(double[] a) {
    return Math.pow(a[0] / a[1], 1.5) * (a[1] + a[2]) / (a[0] + a[2]);
  }
}
