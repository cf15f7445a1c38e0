package dev.quartet.model.internal.input;

/** A name that the user wrote, and where. */
public record Name(String text, Place place) {}
