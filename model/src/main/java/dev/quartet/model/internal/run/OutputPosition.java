package dev.quartet.model.internal.run;

import java.util.Map;

/**
 * How much of each result file had been written at some step, so that a restart can cut the files
 * back.
 *
 * @param series by the stem of the files' names
 * @param profileRows by the profile's name
 */
public record OutputPosition(
    long monitorRows,
    long convergenceRows,
    Map<String, Series> series,
    Map<String, Long> profileRows) {
  public static final OutputPosition START = new OutputPosition(0, 0, Map.of(), Map.of());

  /**
   * The fields on one mesh.
   *
   * @param exodusVariables a checksum of their names
   */
  public record Series(
      int frames, double lastTime, int exodusRecords, long exodusBytes, int exodusVariables) {
    public static final Series EMPTY = new Series(0, Double.NEGATIVE_INFINITY, 0, 0, 0);
  }
}
