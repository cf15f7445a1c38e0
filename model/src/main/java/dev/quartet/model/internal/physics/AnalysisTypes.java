package dev.quartet.model.internal.physics;

/** What the stages of a case ask of every subsystem's equations. */
public record AnalysisTypes(
    boolean hasSteadyStage,
    boolean hasTransientStage,
    boolean hasExplicitStage,
    boolean hasPicard,
    double start) {}
