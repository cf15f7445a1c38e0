package dev.quartet.formats.internal.casefile;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/**
 * A results file that is checked for changes. It is read step by step as the run needs it, so it
 * must not change meanwhile.
 */
record WatchedRecording(Recording recording, Path path, FileStamp stamp, Place namedAt)
    implements Recording {
  @Override
  public Mesh mesh() {
    return recording.mesh();
  }

  @Override
  public double[] times() {
    return recording.times();
  }

  @Override
  public List<String> nodalVariables() {
    return recording.nodalVariables();
  }

  @Override
  public List<String> elementVariables() {
    return recording.elementVariables();
  }

  @Override
  public BitSet elementsWithout(String variable) {
    return recording.elementsWithout(variable);
  }

  @Override
  public double[] values(String variable, int step) {
    if (stamp.isOverwritten(path)) {
      throw namedAt.error(
          path
              + " has been written to since the run began, and the run still reads from it; name a"
              + " copy that stays as it is, and go on with --restart");
    }
    return recording.values(variable, step);
  }
}
