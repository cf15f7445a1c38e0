package dev.quartet.physics.thermal.internal.view;

/**
 * Computes exchange areas: the area of one polygon times its view factor to another. Not
 * thread-safe.
 */
interface ExchangeAreaIntegrator {
  double exchange(Polygon a, Polygon b);
}
