package dev.quartet.model.internal.physics;

/**
 * Which kinds of stage and method a case has, and its start time. A physics may choose its terms by
 * them.
 */
public record AnalysisTypes(
    boolean hasSteadyStage,
    boolean hasTransientStage,
    boolean hasExplicitStage,
    boolean hasPicard,
    double start) {}
