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
 * A kind of subsystem, such as heat or flow. It declares keys and fields, and writes a weak form.
 * The Jacobian, time stepping and coupling follow from that. Implementations are found with {@link
 * java.util.ServiceLoader}.
 */
public interface Physics {
  /** The value of {@code physics} that chooses this one. */
  String name();

  /**
   * The keys of its entry in {@code subsystems}, in addition to the keys that every subsystem has.
   */
  List<Key<?>> keys();

  /** The properties that it reads from materials. */
  default List<Key<?>> materialKeys() {
    return List.of();
  }

  /**
   * By default it is solved in the regions whose material has this property. If empty, it is solved
   * everywhere.
   */
  default Optional<Key<?>> leadingProperty() {
    return Optional.empty();
  }

  /**
   * The field of another subsystem whose surfaces it acts on, as radiation does on temperature. It
   * then uses that field's mesh.
   */
  default Optional<String> actsOn() {
    return Optional.empty();
  }

  /** The mesh, if the physics supplies its own, as when it replays a results file. */
  default Optional<Mesh> mesh(Section entry) {
    return Optional.empty();
  }

  /** The coupling settings, if an external code solves the subsystem. */
  default Optional<ExternalCoupling> externalCoupling(Section entry) {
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

  /**
   * The definition of one of the {@link #variables}, for use by another subsystem on the same mesh.
   * It is empty if the variable cannot be written in terms of fields.
   */
  default Optional<Expression> variableForOthers(
      String variable, Section entry, Materials materials) {
    return Optional.empty();
  }

  /**
   * Writes the weak form and the boundary conditions. It is called once, while the case is read.
   */
  void formulate(Section entry, Equations equations);
}
