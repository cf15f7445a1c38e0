package dev.quartet.physics.thermal.internal.view;

/**
 * Works out exchange areas, the area of one polygon times its view factor to another. One thread's.
 */
interface ExchangeAreaIntegrator {
  double exchange(Polygon a, Polygon b);
}
