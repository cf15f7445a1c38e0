package dev.quartet.model.internal.contrast;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.linear.FloatingBody;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The connected bodies that the elements above one gap in the conductivities form. */
final class Conductors {
  /**
   * One connected body.
   *
   * @param rows its unknowns
   * @param floats whether no Dirichlet condition, and no constraint to another material, fixes its
   *     potential
   */
  record Body(FloatingBody rows, boolean floats) {}

  final Diffusion diffusion;
  final BitSet elements;

  /** The equations without conduction in these elements. */
  final Assembler rest;

  final List<Body> bodies = new ArrayList<>();

  /** The masters of each constrained unknown, as on a periodic boundary. */
  private final Map<Integer, Set<Integer>> masters;

  private final int[] roots;

  Conductors(Diffusion diffusion, BitSet elements, double[] conductivities, State state) {
    this.diffusion = diffusion;
    this.elements = elements;
    rest = diffusion.withoutConductionIn(elements);
    masters = rest.masters(state);
    roots = IntStream.range(0, diffusion.rowCount()).toArray();
    BitSet rows = new BitSet();
    elements.stream()
        .forEach(
            element -> {
              int first = firstRow(element);
              diffusion.forEachRow(element, rows::set);
              diffusion.forEachRow(element, row -> join(first, row));
            });
    rows.stream()
        .forEach(row -> mastersOf(row).stream().filter(rows::get).forEach(each -> join(row, each)));
    Map<Integer, IntList> members = new TreeMap<>();
    rows.stream().forEach(row -> members.computeIfAbsent(root(row), key -> new IntList()).add(row));
    // The reference unknown lies in the best conductor, so a body shares it with a body inside it.
    Map<Integer, Integer> best = new TreeMap<>();
    elements.stream()
        .forEach(
            element ->
                best.merge(
                    root(firstRow(element)),
                    element,
                    (a, b) -> conductivities[b] > conductivities[a] ? b : a));
    members.forEach(
        (root, list) -> {
          int reference = independent(firstRow(requireNonNull(best.get(root))));
          FloatingBody body = new FloatingBody(reference, IntStream.of(list.toArray()));
          boolean tiedWithin =
              body.unknowns().allMatch(row -> mastersOf(row).stream().allMatch(rows::get));
          if (tiedWithin) {
            bodies.add(new Body(body, body.unknowns().noneMatch(rest::isDirichlet)));
          }
        });
  }

  /** The unknown itself, or one of its masters. */
  int independent(int row) {
    return mastersOf(row).isEmpty() ? row : Collections.min(mastersOf(row));
  }

  private Set<Integer> mastersOf(int row) {
    return masters.getOrDefault(row, Set.of());
  }

  int firstRow(int element) {
    return diffusion
        .assemblyContext()
        .layout()
        .place(diffusion.unknown(), diffusion.unknown().space().index(element, 0));
  }

  private void join(int a, int b) {
    int first = root(a);
    int second = root(b);
    roots[Math.max(first, second)] = Math.min(first, second);
  }

  private int root(int row) {
    int at = row;
    while (roots[at] != at) {
      roots[at] = roots[roots[at]];
      at = roots[at];
    }
    return at;
  }
}
