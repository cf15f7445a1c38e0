package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The conservation budget of one quantity: what was stored, generated and brought in.
 *
 * @param steady true for the rates of a steady state, false for the amounts since the last one
 * @param boundaries what has entered through each
 * @param radiation the part of that which is radiation, for the boundaries that have any
 */
public record Budget(
    Subject subject,
    boolean steady,
    Map<Item, Double> items,
    Map<String, Double> boundaries,
    Map<String, Double> radiation) {
  private static final String RADIATED = "radiated onto ";
  private static final String THROUGH = "through ";
  private static final Pattern STORED_KEY =
      Pattern.compile("(?:(\\w+) (\\w*): )?(?:energy|power) stored");

  /** What is conserved: energy, mass, volume, or the species of some name. */
  public record Subject(String kind, String species) {
    public static final Subject ENERGY = new Subject("energy", "");
    public static final Subject MASS = new Subject("mass", "");
    public static final Subject VOLUME = new Subject("volume", "");

    public static Subject species(String name) {
      return new Subject("species", name);
    }

    /**
     * The name of an entry in a {@link SubsystemHistory}, whose first number is the one to report.
     */
    public String key(boolean steady, String label) {
      return (equals(ENERGY) ? "" : kind + " " + species + ": ")
          + (steady ? "power " : "energy ")
          + label;
    }

    public String describe() {
      return species.isEmpty() ? kind : species;
    }
  }

  /** What is counted within the volume. */
  public enum Item {
    STORED,
    GENERATED,
    REACTED,
    CARRIED_IN;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static String through(String boundary) {
    return THROUGH + boundary;
  }

  public static String radiatedOnto(String boundary) {
    return RADIATED + boundary;
  }

  /** Extracts all budgets from the stored values of a {@link SubsystemHistory}. */
  public static List<Budget> in(Map<String, Doubles> stored) {
    return stored.keySet().stream()
        .sorted()
        .map(STORED_KEY::matcher)
        .filter(Matcher::matches)
        .map(key -> key.group(1) == null ? Subject.ENERGY : new Subject(key.group(1), key.group(2)))
        .map(subject -> of(subject, stored))
        .toList();
  }

  private static Budget of(Subject subject, Map<String, Doubles> stored) {
    boolean steady = stored.containsKey(subject.key(true, Item.STORED.label()));
    Map<Item, Double> items = new EnumMap<>(Item.class);
    for (Item item : Item.values()) {
      Optional.ofNullable(stored.get(subject.key(steady, item.label())))
          .ifPresent(values -> items.put(item, values.get(0)));
    }
    return new Budget(
        subject,
        steady,
        items,
        byBoundary(subject.key(steady, THROUGH), stored),
        byBoundary(subject.key(steady, RADIATED), stored));
  }

  private static Map<String, Double> byBoundary(String prefix, Map<String, Doubles> stored) {
    Map<String, Double> boundaries = new TreeMap<>();
    stored.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(prefix))
        .forEach(
            entry ->
                boundaries.put(entry.getKey().substring(prefix.length()), entry.getValue().get(0)));
    return boundaries;
  }

  /** The larger of what has been gained and what has been lost. */
  public double turnover() {
    double sum =
        Stream.concat(items.values().stream(), boundaries.values().stream())
            .mapToDouble(Math::abs)
            .sum();
    return (sum + Math.abs(remainder())) / 2;
  }

  /** What has come in and is not stored. It is zero if the quantity is conserved. */
  public double remainder() {
    return items.entrySet().stream()
            .mapToDouble(item -> (item.getKey() == Item.STORED ? -1 : 1) * item.getValue())
            .sum()
        + boundaries.values().stream().mapToDouble(value -> value).sum();
  }
}
