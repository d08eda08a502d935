package org.wonham.internal.fit.online;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.fit.Constraints;
import org.wonham.internal.engine.Fingerprint;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.fit.Effort;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Method;

/** What a learner was asked to do, and when it does what. */
public final class Syllabus {
  /** The rows before the first fit. Each later fit has four times as many. */
  static final int FIRST_FIT = 64;

  /** From so many rows on, a fit may be the last. */
  static final int SURE_FIT = 4096;

  private static final int LAST_FIT = 16_384;
  private static final int LONGEST_BLOCK = 32_768;

  /** The rows that lead in to a block, beside those that its lags need. */
  private static final int LEAD = 32;

  /** Row t weighs t to this power, so that what was learned under a poor model fades. */
  private static final double RECENCY = 0.3;

  final Model start;
  final Constraints constraints;
  final Effort effort;
  final long memory;
  final int lead;
  final byte[] fingerprint;

  /**
   * Checks that a model can be learned.
   *
   * @param memory in rows; {@code Long.MAX_VALUE} for no end
   */
  public Syllabus(Model start, Constraints constraints, Effort effort, long memory) {
    this.start = start;
    this.constraints = constraints;
    this.effort = effort;
    this.memory = memory;

    if (!constraints.perSequence().isEmpty() || !start.sequences().isEmpty()) {
      throw new InvalidModelException(
          (constraints.perSequence().isEmpty() ? "sequences" : "per_sequence")
              + ": learning on line gives all sequences one model; remove the key");
    }
    if (start.sensor().method() != Method.EXACT) {
      throw new InvalidModelException(
          "learning on line needs the exact likelihood; choose an approximate method afterwards");
    }
    var unused = map(start, new DataSummary(List.of(), start.sensor()));
    BoundSensor bound = SensorLaw.of(start);
    lead = LEAD + bound.design().depth();
    fingerprint = Fingerprint.of(bound, start.sensor());
  }

  ParameterMap map(Model origin, DataSummary data) {
    return FreeParameters.of(origin, constraints, data);
  }

  /** The length of the block that follows so many rows. */
  int blockAfter(long rows) {
    return rows == 0 ? FIRST_FIT : (int) Math.min(LONGEST_BLOCK, Math.min(rows, memory) / 4);
  }

  /** Whether a fit of so many rows is the last that can be. */
  boolean isLastFit(long rows) {
    return rows >= LAST_FIT || 2 * rows > memory;
  }

  /** The part of the information of some rows that is kept when a block follows them. */
  double kept(long rows, int block) {
    return StrictMath.pow((double) rows / (rows + block), RECENCY) * (1 - (double) block / memory);
  }

  void write(StateWriter out) {
    out.bytes(fingerprint).integer(memory).bytes(rules());
  }

  /** Throws if a state was written under another. */
  void require(StateReader in) {
    boolean sameStart = Arrays.equals(in.bytes(), fingerprint);
    long was = in.integer();
    String difference =
        !sameStart
            ? "another starting model"
            : was != memory
                ? (was == Long.MAX_VALUE
                    ? "no limit to its memory"
                    : "a memory of " + was + " rows")
                : Arrays.equals(in.bytes(), rules()) ? null : "other constraints";
    if (difference != null) {
      throw new IllegalArgumentException("the learner that was saved had " + difference);
    }
  }

  private byte[] rules() {
    StateWriter out =
        new StateWriter().texts(new TreeSet<>(constraints.fixed())).texts(constraints.classes());
    constraints.tied().forEach(out::texts);
    if (constraints.isReversible()) {
      out.integer(-1);
    }
    return out.finish();
  }
}
