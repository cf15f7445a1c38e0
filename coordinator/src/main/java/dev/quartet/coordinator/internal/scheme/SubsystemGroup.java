package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Subsystems that are solved together, with their unknowns one after another in a joint vector. */
final class SubsystemGroup {
  private final List<CoupledSystem.Handle> subsystems;
  private final Map<String, Integer> offsets = new HashMap<>();
  private int size;

  SubsystemGroup(List<CoupledSystem.Handle> subsystems) {
    this.subsystems = subsystems;
    for (CoupledSystem.Handle subsystem : subsystems) {
      offsets.put(subsystem.name(), size);
      size += subsystem.descriptor().unknowns();
    }
  }

  List<CoupledSystem.Handle> subsystems() {
    return subsystems;
  }

  int offset(CoupledSystem.Handle subsystem) {
    return requireNonNull(offsets.get(subsystem.name()));
  }

  List<Segment> segments() {
    return subsystems.stream()
        .flatMap(
            subsystem ->
                subsystem.descriptor().segments().stream()
                    .map(own -> own.movedTo(offset(subsystem) + own.offset())))
        .toList();
  }

  UnknownLayout unknowns() {
    return UnknownLayout.joined(
        subsystems.stream().map(subsystem -> subsystem.descriptor().forSolvers()).toList());
  }

  boolean stopAtKinks(double[] from, double[] to) {
    boolean passed = false;
    for (CoupledSystem.Handle subsystem : subsystems) {
      passed |= subsystem.descriptor().traits().stopAtKinks(from, to, offset(subsystem));
    }
    return passed;
  }

  /** One subsystem's part of a joint vector. */
  Doubles partOf(CoupledSystem.Handle subsystem, double[] joint) {
    return Doubles.adopt(
        Arrays.copyOfRange(
            joint, offset(subsystem), offset(subsystem) + subsystem.descriptor().unknowns()));
  }

  /** Extracts the joint vector from the unknowns of the whole run. */
  double[] extract(double[] all) {
    int first = subsystems.get(0).offset();
    double[] joint = Arrays.copyOfRange(all, first, first + size);
    subsystems.stream()
        .skip(1)
        .forEach(
            subsystem ->
                System.arraycopy(
                    all,
                    subsystem.offset(),
                    joint,
                    offset(subsystem),
                    subsystem.descriptor().unknowns()));
    return joint;
  }

  void insert(double[] joint, double[] all) {
    subsystems.forEach(
        subsystem ->
            System.arraycopy(
                joint,
                offset(subsystem),
                all,
                subsystem.offset(),
                subsystem.descriptor().unknowns()));
  }

  /** The derivative of one subsystem's state with respect to the joint vector. */
  SparseMatrix stateMap(CoupledSystem.Handle subsystem) {
    SubsystemDescriptor descriptor = subsystem.descriptor();
    Triplets map = new Triplets();
    map.addIdentity(0, offset(subsystem), descriptor.unknowns());
    for (Input input : descriptor.inputs()) {
      Integer provider = offsets.get(input.provider());
      if (input.coupled() && provider != null) {
        int column = provider + input.providerOffset();
        input
            .map()
            .ifPresentOrElse(
                block ->
                    map.add(
                        input.offset(),
                        column,
                        block.matrix().perComponent(input.size() / block.matrix().rowCount())),
                () -> map.addIdentity(input.offset(), column, input.size()));
      }
    }
    return map.toMatrix(descriptor.stateSize(), size);
  }
}
