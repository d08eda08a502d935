package org.wonham.spark;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.wonham.Model;
import org.wonham.fit.Fitter;
import org.wonham.fit.Learner;
import org.wonham.io.ModelFile;

/**
 * How each id's filter learns: from a start, under its file's constraints.
 *
 * @param memory in rows; {@code Long.MAX_VALUE} to forget nothing
 */
record LearningPlan(PortableModel start, long memory) implements Serializable {
  /** The column that holds a model file's text at the first row filtered under that model. */
  static final String COLUMN = "model";

  /** "WNHB": both a snapshot and a learner. A bare snapshot has another mark. */
  private static final int MARK = 0x574e4842;

  Learner learner() {
    ModelFile file = start.file();
    return Fitter.from(file.model(), file.constraints()).learner(memory);
  }

  String text(Model learned) {
    ModelFile file = start.file();
    return ModelFile.of(learned)
        .withTimeUnit(file.timeUnit())
        .withConstraints(file.constraints())
        .toYaml();
  }

  /** Puts a learner's state after its filter's, since a query's state can gain no field. */
  static byte[] pack(byte[] snapshot, byte[] learner) {
    return ByteBuffer.allocate(2 * Integer.BYTES + snapshot.length + learner.length)
        .putInt(MARK)
        .putInt(snapshot.length)
        .put(snapshot)
        .put(learner)
        .array();
  }

  /** Returns the filter's snapshot, and then the learner's state if there is one. */
  static List<byte[]> unpack(byte[] state) {
    ByteBuffer in = ByteBuffer.wrap(state);
    if (in.getInt() != MARK) {
      return List.of(state);
    }
    int end = 2 * Integer.BYTES + in.getInt();
    return List.of(
        Arrays.copyOfRange(state, in.position(), end),
        Arrays.copyOfRange(state, end, state.length));
  }
}
