package dev.quartet.model.internal.subsystem;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where a subsystem's energy has come from and gone.
 *
 * @param ofPower whether these are the rates of a steady state, or the amounts since the last one
 * @param boundaries what has entered through each
 */
public record Budget(boolean ofPower, Map<Item, Double> items, Map<String, Double> boundaries) {
  private static final String ENERGY = "energy ";
  private static final String POWER = "power ";
  private static final String THROUGH = "through ";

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

  /** The name of an entry in a {@link Memory}, whose first number is the one to report. */
  public static String key(boolean ofPower, String label) {
    return (ofPower ? POWER : ENERGY) + label;
  }

  public static String through(String boundary) {
    return THROUGH + boundary;
  }

  public static Optional<Budget> in(Memory memory) {
    boolean ofPower = memory.stored().containsKey(key(true, Item.STORED.label()));
    Map<Item, Double> items = new EnumMap<>(Item.class);
    for (Item item : Item.values()) {
      Optional.ofNullable(memory.stored().get(key(ofPower, item.label())))
          .ifPresent(values -> items.put(item, values.get(0)));
    }
    Map<String, Double> boundaries = new TreeMap<>();
    String prefix = key(ofPower, THROUGH);
    memory.stored().entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(prefix))
        .forEach(
            entry ->
                boundaries.put(entry.getKey().substring(prefix.length()), entry.getValue().get(0)));
    return items.isEmpty() ? Optional.empty() : Optional.of(new Budget(ofPower, items, boundaries));
  }

  /** What has come in and is not stored. */
  public double remainder() {
    return items.entrySet().stream()
            .mapToDouble(item -> (item.getKey() == Item.STORED ? -1 : 1) * item.getValue())
            .sum()
        + boundaries.values().stream().mapToDouble(value -> value).sum();
  }
}
