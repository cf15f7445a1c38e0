package dev.quartet.report.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reduces a curve of any length to a bounded number of points. It keeps the ends, and the minimum
 * and maximum of each interval.
 */
final class DecimatedCurve {
  private record Point(long index, double x, double y) {}

  private record Stretch(Point low, Point high) {
    Stretch with(Stretch later) {
      return new Stretch(
          later.low.y < low.y || Double.isNaN(low.y) ? later.low : low,
          later.high.y > high.y || Double.isNaN(high.y) ? later.high : high);
    }
  }

  private final int pairs;
  private final List<Stretch> stretches = new ArrayList<>();
  private final List<Point> ends = new ArrayList<>();
  private long length = 1;
  private long count;

  /** {@code room} is the approximate limit on the number of points. */
  DecimatedCurve(int room) {
    pairs = Math.max(1, room / 4);
  }

  void add(double x, double y) {
    Point point = new Point(count, x, y);
    if (ends.size() == 2) {
      ends.remove(1);
    }
    ends.add(point);
    if (count % length == 0 && stretches.size() == 2 * pairs) {
      IntStream.range(0, pairs)
          .forEach(i -> stretches.set(i, stretches.get(2 * i).with(stretches.get(2 * i + 1))));
      stretches.subList(pairs, 2 * pairs).clear();
      length *= 2;
    }
    Stretch alone = new Stretch(point, point);
    stretches.add(
        count++ % length == 0 ? alone : stretches.remove(stretches.size() - 1).with(alone));
  }

  /** Writes the fields x and y into the current JSON object. */
  void write(JsonGenerator json) throws IOException {
    List<Point> points =
        Stream.concat(
                ends.stream(), stretches.stream().flatMap(each -> Stream.of(each.low, each.high)))
            .collect(
                Collectors.toCollection(
                    () -> new TreeSet<>(Comparator.comparingLong(Point::index))))
            .stream()
            .toList();
    PageJson.writeNumbers(json, "x", points.stream().mapToDouble(Point::x).toArray());
    PageJson.writeNumbers(json, "y", points.stream().mapToDouble(Point::y).toArray());
  }
}
