package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A subset of the unknowns, renumbered from 0 in their original order. */
final class Subset {
  private final int[] members;
  private final int[] numbers;

  Subset(int count, IntPredicate member) {
    members = IntStream.range(0, count).filter(member).toArray();
    numbers = new int[count];
    Arrays.fill(numbers, -1);
    IntStream.range(0, members.length).forEach(i -> numbers[members[i]] = i);
  }

  static Subset of(int count, Stream<Segment> segments) {
    BitSet members = new BitSet();
    segments.forEach(segment -> members.set(segment.offset(), segment.end()));
    return new Subset(count, members::get);
  }

  int size() {
    return members.length;
  }

  boolean has(int unknown) {
    return numbers[unknown] >= 0;
  }

  double[] pick(double[] all) {
    return Arrays.stream(members).mapToDouble(member -> all[member]).toArray();
  }

  int[] pick(int[] all) {
    return Arrays.stream(members).map(member -> all[member]).toArray();
  }

  BitSet pick(BitSet all) {
    return all.stream()
        .filter(this::has)
        .map(member -> numbers[member])
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  void put(double[] own, double[] all) {
    IntStream.range(0, own.length).forEach(i -> all[members[i]] = own[i]);
  }

  /** The submatrix with these rows and some columns. */
  SparseMatrix block(SparseMatrix matrix, Subset columns, Workers workers) {
    return matrix.select(
        members, columns.size(), (row, column) -> columns.numbers[column], workers);
  }

  /**
   * The square submatrix of this subset, without the entries between unknowns of different kinds.
   */
  SparseMatrix diagonalBlocks(SparseMatrix matrix, int[] kinds, Workers workers) {
    return matrix.select(
        members,
        size(),
        (row, column) -> kinds[row] == kinds[column] ? numbers[column] : -1,
        workers);
  }
}
