package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Fortran format, such as {@code "i10 4i5 5x 3f15.6"}. */
public final class FortranFormat {
  private static final Pattern ITEM = Pattern.compile("(\\d*)([ifx])(\\d*)(?:\\.(\\d+))?");

  private record Column(int start, int end, int decimals, boolean whole) {}

  private final List<Column> columns = new ArrayList<>();
  private final int length;

  public FortranFormat(String format) {
    int at = 0;
    for (Matcher item = ITEM.matcher(format); item.find(); ) {
      for (int i = item.group(1).isEmpty() ? 1 : Integer.parseInt(item.group(1)); i > 0; i--) {
        int width = item.group(2).equals("x") ? 1 : Integer.parseInt(item.group(3));
        if (!item.group(2).equals("x")) {
          columns.add(
              new Column(
                  at,
                  at + width,
                  item.group(4) == null ? 0 : Integer.parseInt(item.group(4)),
                  item.group(2).equals("i")));
        }
        at += width;
      }
    }
    length = at;
  }

  /**
   * Splits a line into fields by columns. If its numbers clearly do not follow the columns, it is
   * split at blanks and commas instead. So is any text beyond the last column.
   */
  public Card read(Card card, Problems problems) {
    String line = card.line();
    Card fixed =
        card.with(
            columns.stream()
                .map(
                    column ->
                        line.substring(
                                Math.min(column.start, line.length()),
                                Math.min(column.end, line.length()))
                            .strip())
                .toList());
    boolean keeps =
        IntStream.range(0, columns.size())
            .allMatch(
                i ->
                    !fixed.has(i)
                        || (fixed.isNumber(i)
                            && !(columns.get(i).whole && fixed.text(i).contains("."))));
    if (!keeps || line.indexOf('\t') >= 0) {
      return Cards.split(card);
    }
    List<String> beyond =
        line.length() > length
            ? Cards.split(new Card(card.place(), line.substring(length))).fields()
            : List.of();
    return card.cut(
        Stream.concat(
                IntStream.range(0, columns.size())
                    .mapToObj(i -> withImpliedPoint(fixed, i, problems)),
                beyond.stream())
            .toList());
  }

  private String withImpliedPoint(Card card, int index, Problems problems) {
    int decimals = columns.get(index).decimals;
    if (decimals == 0 || card.text(index).contains(".") || card.real(index) == 0) {
      return card.text(index);
    }
    double value = card.real(index) / Math.pow(10, decimals);
    problems.warn(
        card.place(),
        Spelling.quote(card.text(index))
            + " has no decimal point, so Fortran's format makes it "
            + Numbers.brief(value));
    return String.valueOf(value);
  }
}
