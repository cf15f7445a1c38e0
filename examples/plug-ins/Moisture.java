import dev.quartet.model.Form;
import dev.quartet.model.PhysicsPlugin;
import dev.quartet.model.Term;
import java.util.List;

/** Moisture that heat drives before it: dm/dt = div(diffusivity (grad m + soret grad T)). */
public final class Moisture implements PhysicsPlugin {
  /** For the service loader. */
  public Moisture() {}

  @Override
  public String name() {
    return "moisture";
  }

  @Override
  public List<String> fields() {
    return List.of("m");
  }

  @Override
  public List<String> properties() {
    return List.of("diffusivity", "soret");
  }

  @Override
  public void formulate(Form form) {
    Term v = form.test("m");
    form.add(form.rate("m").times(v));
    for (int axis = 0; axis < form.dimension(); axis++) {
      Term thermal = form.property("soret").times(form.value("T").derivative(axis));
      Term drive = form.value("m").derivative(axis).plus(thermal);
      form.add(form.property("diffusivity").times(drive).times(v.derivative(axis)));
    }
  }
}
