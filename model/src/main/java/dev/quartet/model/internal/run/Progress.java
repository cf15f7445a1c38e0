package dev.quartet.model.internal.run;

/**
 * Where a run stands.
 *
 * @param done the share of the run that is behind it, roughly
 * @param step the length of the step being taken; 0 in a steady stage
 * @param change in the last iteration, relative to the scale of the field
 */
public record Progress(
    double done, double time, double step, long steps, long iterations, double change) {}
