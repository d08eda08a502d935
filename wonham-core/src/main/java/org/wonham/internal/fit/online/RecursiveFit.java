package org.wonham.internal.fit.online;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.internal.fit.uncertainty.ObservedInformation;

/**
 * Recursive maximum likelihood. Each block of rows adds to the information, and moves the model by
 * one Newton step. The first rows are also kept and fitted whole, a few times over, which leaves a
 * poor start behind.
 *
 * @param rows those learned from
 * @param unmeasured the rows since the information's shares were last sampled
 * @param nextFit the number of rows at the next whole fit; 0 if there is none
 * @param early all the rows, while there is a fit to come
 * @param vague whether some number was too little known, at the last step, for the likelihood to be
 *     about quadratic
 * @param lost the rows that could not be learned from
 */
record RecursiveFit(
    LearnedModel current,
    RunningInformation information,
    long rows,
    long unmeasured,
    long nextFit,
    List<Piece> early,
    boolean vague,
    long lost) {
  /** Fewer rows say too little to choose among maxima. */
  private static final int LEAST_SEARCHED = 1024;

  private static final int USUAL_SAMPLE = 2048;

  /** Below this {@linkplain NewtonStep#vagueness vagueness}, the likelihood is about quadratic. */
  private static final double QUADRATIC = 0.2;

  /** Beyond this, a state may be idle or share another's level. */
  private static final double DETERMINED = 0.5;

  /** The rows of a block from which the least noise is found. */
  private static final int SURVEYED = 512;

  static RecursiveFit from(Model start) {
    return new RecursiveFit(
        LearnedModel.at(start),
        RunningInformation.NONE,
        0,
        0,
        Syllabus.FIRST_FIT,
        List.of(),
        true,
        0);
  }

  /** The number of rows in the next block. */
  int blockLength(Syllabus syllabus) {
    int usual = syllabus.blockAfter(rows);
    return nextFit > 0 && nextFit - rows < 1.5 * usual ? (int) (nextFit - rows) : usual;
  }

  /** Learns from a block, which is given both bare and with its leads. */
  RecursiveFit after(Syllabus syllabus, List<Piece> bare, List<Piece> led) {
    List<Piece> all =
        nextFit == 0 ? early : Piece.joined(Stream.concat(early.stream(), bare.stream()).toList());
    BlockPass block = new BlockPass(led);
    if (rows + block.rows == nextFit) {
      return refitted(syllabus, all);
    }
    ParameterMap map =
        syllabus.map(
            current.origin,
            new DataSummary(block.first(SURVEYED).recordings, current.model.sensor()));
    long since = unmeasured + block.rows;
    int size = Math.max(1, map.coordinates.freedom());
    // Each coordinate of a sample costs a model, so shares that have settled are sampled less.
    long total = rows + block.rows;
    long wait =
        vague
            ? Math.min(total / 2, 4L * size * block.rows)
            : Math.min(total * 4 / 5, 16L * size * block.rows);
    boolean due = nextFit == 0 && since >= wait;
    int sampled =
        due
            ? (int) Math.min(block.rows, Math.max(USUAL_SAMPLE, since / ((vague ? 2L : 8L) * size)))
            : 0;
    Outcome next = step(map, current, block, information, syllabus.kept(rows, block.rows), sampled);
    return next == null
        ? new RecursiveFit(
            current, information, total, since, nextFit, all, vague, lost + block.rows)
        : new RecursiveFit(
            next.model,
            next.information,
            total,
            due ? 0 : since,
            nextFit,
            all,
            next.step.vagueness() > QUADRATIC,
            lost);
  }

  private RecursiveFit refitted(Syllabus syllabus, List<Piece> all) {
    BlockPass whole = new BlockPass(all);
    DataSummary data = new DataSummary(whole.recordings, current.model.sensor());
    if (rows == 0 && IntStream.range(0, data.width).allMatch(column -> data.floor[column] == 0)) {
      // Learning begins when the signal does.
      return this;
    }
    LearnedModel held = current.centredOn(data, syllabus);
    ParameterMap map = syllabus.map(held.origin, data);
    boolean sure = nextFit >= Syllabus.SURE_FIT;
    boolean last = syllabus.isLastFit(nextFit);
    int affordable =
        Excerpts.usualRows(
            whole.recordings,
            held.model.chain().isContinuous(),
            held.model.sensor().reads().isPresent());
    int sampled = sure || last ? Math.min(whole.rows, Math.max(USUAL_SAMPLE, affordable)) : 0;
    // A model that earlier fits have brought to a clear maximum needs only Newton's step.
    Outcome next = sure ? step(map, held, whole, RunningInformation.NONE, 0, sampled) : null;
    LearnedModel best =
        next != null && next.step.vagueness() < DETERMINED && next.step.isWithinChance()
            ? held
            : new EarlyFit(syllabus, whole, data, last || nextFit >= LEAST_SEARCHED)
                .orElse(held, map);
    if (next == null || !best.equals(held)) {
      next = step(map, best, whole, RunningInformation.NONE, 0, sampled);
    }
    boolean clear = next != null && next.step.vagueness() <= QUADRATIC;
    boolean done = last || (sure && clear);
    return new RecursiveFit(
        next == null ? best : next.model,
        next == null ? RunningInformation.NONE : next.information,
        nextFit,
        0,
        done ? 0 : 4 * nextFit,
        done ? List.of() : all,
        !clear,
        next == null ? nextFit : 0);
  }

  private record Outcome(LearnedModel model, RunningInformation information, NewtonStep step) {}

  /** Returns null if the likelihood or its gradient is out of range. */
  private static @Nullable Outcome step(
      ParameterMap map,
      LearnedModel from,
      BlockPass block,
      RunningInformation before,
      double kept,
      int sampled) {
    Evaluation point = from.evaluate(map, block);
    if (point == null) {
      return null;
    }
    RunningInformation information =
        before.plus(kept, block.rows, point.curvature, NewtonStep.leastInformation(map, point));
    if (sampled > 0 && point.x.length <= ObservedInformation.MOST_PARAMETERS) {
      BlockPass sample = block.first(sampled);
      Evaluation there = sampled == block.rows ? point : from.evaluate(map, sample);
      double[][] scaled =
          there == null
              ? null
              : ObservedInformation.scaled(new Likelihood(map, sample, () -> false), there);
      if (there != null && scaled != null) {
        information =
            information.measured(
                sampled, there.curvature, scaled, NewtonStep.leastInSample(map, there, scaled));
      }
    }
    NewtonStep step = new NewtonStep(new Likelihood(map, block, () -> false), point, information);
    try {
      LearnedModel next = from.movedTo(map, step.take(block.rows / information.rows));
      var unused = map.layoutOf(next.model);
      return new Outcome(next, information, step);
    } catch (InvalidModelException outOfRange) {
      return null;
    }
  }

  void write(StateWriter out) {
    current.write(out);
    information.write(out);
    out.integer(rows).integer(unmeasured).integer(nextFit);
    Piece.write(early, out);
    out.integer(vague ? 1 : 0).integer(lost);
  }

  static RecursiveFit read(StateReader in, Model start) {
    return new RecursiveFit(
        LearnedModel.read(in, start),
        RunningInformation.read(in),
        in.integer(),
        in.integer(),
        in.integer(),
        Piece.read(in),
        in.integer() == 1,
        in.integer());
  }
}
