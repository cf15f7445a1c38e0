package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The mesh, layout and options that all forms of one subsystem share.
 *
 * @param section the area or thickness of elements of fewer than three dimensions
 * @param displacement the displacement of the mesh's nodes in terms of fields, or zero
 * @param gauss the rule that is used for {@link PointSet#GAUSS}
 * @param collocated whether fields are interpolated by {@link ElementType#collocationBasis}
 */
public record AssemblyContext(
    Mesh mesh,
    Calculus calculus,
    Vec displacement,
    Expression section,
    PointSet gauss,
    boolean collocated,
    Layout layout,
    Binder binder,
    Workers workers) {

  /**
   * Replaces the region-dependent parts of a form, such as material properties, by those of one
   * region.
   */
  public interface Binder {
    Expression bind(Expression form, int region);
  }

  /** A context with no displacement, and with forms that are the same in every region. */
  public static AssemblyContext plain(
      Mesh mesh, Calculus calculus, Layout layout, Workers workers) {
    return new AssemblyContext(
        mesh,
        calculus,
        Vec.zero(mesh.dimension()),
        Expression.ONE,
        PointSet.GAUSS,
        false,
        layout,
        (form, region) -> form,
        workers);
  }

  public AssemblyContext displacedBy(Vec moved) {
    return new AssemblyContext(
        mesh, calculus, moved, section, gauss, collocated, layout, binder, workers);
  }

  /** The same context with plane integrals in place of axisymmetric ones. */
  public AssemblyContext inPlane() {
    return new AssemblyContext(
        mesh,
        new Calculus(calculus.dimension(), false),
        displacement,
        section,
        gauss,
        collocated,
        layout,
        binder,
        workers);
  }

  /** The number of entries for each element in an array of values at integration points. */
  public int storedPerElement() {
    return mesh.elements().types().stream()
        .mapToInt(type -> Math.max(type.nodeCount(), gauss.on(type).size()))
        .max()
        .orElse(0);
  }

  public int storedSize() {
    return Math.multiplyExact(mesh.elementCount(), storedPerElement());
  }

  DenseKernel kernel() {
    return DenseKernels.forUnknowns(effectiveSize(mesh));
  }

  /** The number of nodes of a mesh of linear elements that would take as long to assemble. */
  public static long effectiveSize(Mesh mesh) {
    long nodes = mesh.elements().types().stream().mapToInt(ElementType::nodeCount).max().orElse(0);
    return Math.max(mesh.nodeCount(), mesh.elementCount() * nodes * nodes / 20);
  }
}
