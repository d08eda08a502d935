package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.starts.InitialModels;
import org.wonham.internal.fit.starts.MergeAndBirth;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.fit.starts.SplitAndPermute;
import org.wonham.internal.fit.starts.WorstStretches;
import org.wonham.internal.fit.starts.WorstStretches.Stretch;

/**
 * Leaves a maximum at which a state does little, by putting it to better use. It merges the two
 * states that the data need least, and races the ways to spend the one set free: a split of each
 * state, and a birth at each stretch that the rest explain worst. Where every state is worth far
 * more than a birth could gain, it tries none of that, and costs a few passes.
 */
final class Relocation {
  /** A round costs hundreds of passes, and a pass goes as the square of the states. */
  private static final int MOST_STATES = 32;

  private static final int MOST_ROUNDS = 12;
  private static final int MERGES = 2;
  private static final int BIRTHS = 4;

  /** A birth, once fitted to all the data, may gain this many times what it first does. */
  private static final double GROWTH = 3;

  private final ModelShape shape;
  private final DataSummary data;
  private final Race race;
  private final Births births;
  private final MergeAndBirth moves;
  private final List<Recording> recordings;
  private final List<Recording> excerpts;

  /** Those of the best model, once they have been sought. */
  private @Nullable List<Stretch> worst;

  /** A model of one state fewer, and the log-likelihood that it loses with no fit. */
  private record Merge(Model model, double loss) {}

  /** Races begin on the excerpts, which may be all the recordings. */
  Relocation(
      ModelShape shape,
      DataSummary data,
      Race race,
      InitialModels guesses,
      List<Recording> recordings,
      List<Recording> excerpts) {
    this.shape = shape;
    this.data = data;
    this.race = race;
    this.recordings = recordings;
    this.excerpts = excerpts;
    moves = new MergeAndBirth(shape, data);
    births = new Births(moves, data, guesses);
  }

  /**
   * Takes a climb on all the recordings, and returns it or a better one.
   *
   * @param needed the log-likelihood below which no model is of use
   */
  Climb improve(Climb first, double needed) {
    Climb leader = first;
    int states = first.model().states();
    int rounds = race.isSolo() || states > MOST_STATES ? 0 : Math.min(MOST_ROUNDS, 2 * states - 2);
    for (int round = 0; round < rounds && !race.isStopped(); round++) {
      Climb next = better(leader, needed - leader.logLikelihood());
      if (next == null) {
        break;
      }
      leader = next;
      worst = null;
    }
    return leader;
  }

  /** The stretches that the best model, which this must be near, explains worst. */
  List<Stretch> worstStretches(Model best) {
    worst = worst == null ? WorstStretches.of(best, recordings, data) : worst;
    return worst;
  }

  private @Nullable Climb better(Climb leader, double shortfall) {
    Model model = leader.model();
    List<Merge> merges =
        moves.merges(model, leader.occupancy()).parallelStream()
            .map(one -> new Merge(one, leader.logLikelihood() - one.logLikelihood(recordings)))
            .sorted(Comparator.comparingDouble(Merge::loss))
            .limit(MERGES)
            .toList();
    // A state that only follows the noise is worth about a nat for each of its numbers.
    double chance = 20 + 6 * model.states();
    List<Stretch> stretches = worstStretches(model);
    double gain = GROWTH * stretches.stream().mapToDouble(Stretch::score).sum();
    if (merges.get(0).loss() < chance + gain) {
      List<Births.Birth> missing = births.at(stretches, model);
      gain = missing.isEmpty() ? 0 : GROWTH * Math.max(0, missing.get(0).gain());
    }
    if (gain + chance / 4 < shortfall) {
      return null;
    }
    for (Merge merge : merges) {
      Climb rival = merge.loss() < chance + gain ? regrown(merge.model()) : null;
      if (rival != null && Race.beats(rival, leader)) {
        return rival;
      }
    }
    List<Climb> field = race.begin(moves.rewirings(model, leader.occupancy()), recordings);
    field = race.heat(race.heat(field, 10, 1, "rewiring"), 150, 1, "rewiring");
    return !field.isEmpty() && Race.beats(field.get(0), leader) ? field.get(0) : null;
  }

  private @Nullable Climb regrown(Model merged) {
    String doing = "moving a state";
    List<Climb> field = race.heat(race.begin(List.of(() -> merged), recordings), 5, 1, doing);
    if (field.isEmpty() || race.isStopped()) {
      return null;
    }
    Model fewer = field.get(0).model();
    List<Stretch> stretches = WorstStretches.of(fewer, recordings, data);
    List<Supplier<Model>> starts = new ArrayList<>();
    births.at(stretches, fewer).stream().limit(BIRTHS).forEach(birth -> starts.add(birth::model));
    starts.addAll(SplitAndPermute.splits(fewer, field.get(0).occupancy(), shape, data.interval));
    boolean whole = excerpts.equals(recordings);
    List<Recording> rows =
        whole
            ? recordings
            : Stream.concat(excerpts.stream(), stretches.stream().map(Stretch::inContext)).toList();
    field = race.heat(race.begin(starts, rows), 10, Math.max(3, starts.size() / 3), doing);
    field = race.heat(field, 30, 3, doing);
    if (!whole) {
      field = race.heat(race.carry(field, recordings), 5, 1, doing);
    }
    field = race.heat(field, 150, 1, doing);
    return field.isEmpty() ? null : field.get(0);
  }
}
