package dev.quartet.model.internal.input;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A key of the case file, declared once. Validation, advice and the reference come from here. */
public final class Key<T> {
  private final String name;
  private final Type<T> type;
  private final boolean required;
  private final @Nullable String fallback;
  private final String help;

  private Key(String name, Type<T> type, boolean required, @Nullable String fallback, String help) {
    this.name = name;
    this.type = type;
    this.required = required;
    this.fallback = fallback;
    this.help = help;
  }

  public static <T> Key<T> required(String name, Type<T> type, String help) {
    return new Key<>(name, type, true, null, help);
  }

  public static <T> Key<T> optional(String name, Type<T> type, String help) {
    return new Key<>(name, type, false, null, help);
  }

  /** The default is written as a user would write it. */
  public static <T> Key<T> withDefault(String name, Type<T> type, String fallback, String help) {
    return new Key<>(name, type, false, fallback, help);
  }

  public String name() {
    return name;
  }

  public Type<T> type() {
    return type;
  }

  public boolean isRequired() {
    return required;
  }

  public Optional<String> fallback() {
    return Optional.ofNullable(fallback);
  }

  public String help() {
    return help;
  }
}
