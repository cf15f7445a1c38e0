package dev.quartet.numerics.internal.symbolic;

import java.util.ArrayList;
import java.util.List;

/** A small matrix of expressions. */
public record Tensor(List<Vec> rows) {
  /** The entry at a position. */
  public interface Entries {
    Expression at(int row, int column);
  }

  public Tensor {
    rows = List.copyOf(rows);
  }

  public static Tensor of(int rowCount, int columnCount, Entries entries) {
    List<Vec> rows = new ArrayList<>();
    for (int i = 0; i < rowCount; i++) {
      int row = i;
      rows.add(Vec.of(columnCount, column -> entries.at(row, column)));
    }
    return new Tensor(rows);
  }

  public static Tensor identity(int size) {
    return of(size, size, (i, j) -> i == j ? Expression.ONE : Expression.ZERO);
  }

  public Expression get(int row, int column) {
    return rows.get(row).get(column);
  }

  public Tensor transposed() {
    return of(columnCount(), rows.size(), (i, j) -> get(j, i));
  }

  public Tensor symmetricPart() {
    return of(
        rows.size(),
        rows.size(),
        (i, j) ->
            i == j
                ? get(i, i)
                : get(Math.min(i, j), Math.max(i, j))
                    .plus(get(Math.max(i, j), Math.min(i, j)))
                    .times(0.5));
  }

  /** The product a aᵀ. */
  public static Tensor outer(Vec a) {
    return of(a.size(), a.size(), (i, j) -> a.get(Math.min(i, j)).times(a.get(Math.max(i, j))));
  }

  public Tensor plus(Tensor other) {
    return of(rows.size(), columnCount(), (i, j) -> get(i, j).plus(other.get(i, j)));
  }

  public Tensor minus(Tensor other) {
    return of(rows.size(), columnCount(), (i, j) -> get(i, j).minus(other.get(i, j)));
  }

  public Tensor times(Expression factor) {
    return of(rows.size(), columnCount(), (i, j) -> factor.times(get(i, j)));
  }

  /** The product with a vector, using only as many rows and columns as the vector has entries. */
  public Vec dot(Vec vector) {
    return Vec.of(vector.size(), i -> vector.dot(rows.get(i)));
  }

  public Tensor dot(Tensor other) {
    Tensor columns = other.transposed();
    return of(rows.size(), other.columnCount(), (i, j) -> rows.get(i).dot(columns.rows.get(j)));
  }

  /** The sum of the products of matching entries, A : B. */
  public Expression contract(Tensor other) {
    return Vec.of(rows.size(), i -> rows.get(i).dot(other.rows.get(i))).sum();
  }

  public Expression trace() {
    return Vec.of(rows.size(), i -> get(i, i)).sum();
  }

  public Expression determinant() {
    return rows.isEmpty()
        ? Expression.ONE
        : Vec.of(rows.size(), j -> get(0, j).times(cofactor(0, j))).sum();
  }

  public Tensor inverse() {
    Expression reciprocal = Expression.ONE.over(determinant());
    return of(rows.size(), rows.size(), (i, j) -> cofactor(j, i).times(reciprocal));
  }

  private Expression cofactor(int row, int column) {
    int size = rows.size() - 1;
    if (size == 2) {
      int[] r = {(row + 1) % 3, (row + 2) % 3};
      int[] c = {(column + 1) % 3, (column + 2) % 3};
      return get(r[0], c[0]).times(get(r[1], c[1])).minus(get(r[0], c[1]).times(get(r[1], c[0])));
    }
    Tensor minor = of(size, size, (i, j) -> get(i < row ? i : i + 1, j < column ? j : j + 1));
    return minor.determinant().times((row + column) % 2 == 0 ? 1 : -1);
  }

  private int columnCount() {
    return rows.get(0).size();
  }
}
