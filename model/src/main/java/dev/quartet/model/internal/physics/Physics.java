package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * A kind of subsystem, found with {@link java.util.ServiceLoader}. It declares keys and fields and
 * writes a weak form; derivatives, time stepping and coupling follow from that.
 */
public interface Physics {
  /** The value of {@code physics} that chooses this one. */
  String name();

  /** The keys of its entry in {@code subsystems}, beyond those that all have. */
  List<Key<?>> keys();

  /** The properties that it reads from materials. */
  default List<Key<?>> materialKeys() {
    return List.of();
  }

  /** It lives where this property is set; everywhere if there is none. */
  default Optional<Key<?>> leadingProperty() {
    return Optional.empty();
  }

  /**
   * The field whose surfaces it works on, if it has none of its own. It then lives on that field's
   * mesh.
   */
  default Optional<String> actsOn() {
    return Optional.empty();
  }

  /** Present if it comes with a mesh, as a recording does. */
  default Optional<Mesh> mesh(Section entry) {
    return Optional.empty();
  }

  /** Present if an external code does the solving. */
  default Optional<ExternalCoupling> outside(Section entry) {
    return Optional.empty();
  }

  default MeshSpec.Need meshNeed(Section entry) {
    return MeshSpec.Need.NONE;
  }

  /** Its Gauss rule, unless the case chooses one. */
  default PointSet quadrature(Section entry) {
    return PointSet.GAUSS;
  }

  /** Where the values of its fields come from. */
  default SubsystemDescriptor.Role role() {
    return SubsystemDescriptor.Role.SOLVED;
  }

  /** The fields that it solves for. Other subsystems read them by name. */
  List<FieldDeclaration> declareFields(Section entry);

  /** The names that its own expressions and monitors may use, beyond those of fields. */
  default List<String> variables(Section entry, Collection<Section> materials) {
    return List.of();
  }

  /** One of those for another subsystem on its mesh, if it can be written in terms of fields. */
  default Optional<Expression> variableForOthers(
      String variable, Section entry, Materials materials) {
    return Optional.empty();
  }

  void formulate(Section entry, Equations equations);
}
