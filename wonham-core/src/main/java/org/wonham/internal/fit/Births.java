package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.starts.InitialModels;
import org.wonham.internal.fit.starts.MergeAndBirth;
import org.wonham.internal.fit.starts.StateLevels;
import org.wonham.internal.fit.starts.WorstStretches.Stretch;
import org.wonham.sensor.Sensor;

/**
 * The states that a model may lack: one for each distinct kind of stretch that it explains worst.
 */
final class Births {
  private static final int MOST_TRIED = 12;

  /** New states that are closer than this, in deviations, are taken for one. */
  private static final double ALIKE = 0.4;

  /** A model with a new last state, and what that gains on the worst stretches with no fit. */
  record Birth(Model model, double gain) {}

  private final DataSummary data;
  private final InitialModels guesses;
  private final MergeAndBirth moves;

  Births(MergeAndBirth moves, DataSummary data, InitialModels guesses) {
    this.moves = moves;
    this.data = data;
    this.guesses = guesses;
  }

  /** Returns the births at a model's worst stretches, the best first. */
  List<Birth> at(List<Stretch> stretches, Model model) {
    List<Model> born = new ArrayList<>();
    List<StateLevels> levels = new ArrayList<>();
    int child = model.states();
    for (Stretch stretch : stretches) {
      if (born.size() == MOST_TRIED) {
        break;
      }
      Model next = born(model, stretch);
      StateLevels own = next == null ? null : new StateLevels(next, data);
      if (own != null && levels.stream().noneMatch(l -> own.distance(child, l, child) < ALIKE)) {
        born.add(next);
        levels.add(own);
      }
    }
    if (born.isEmpty()) {
      return List.of();
    }
    List<Recording> rows = stretches.stream().map(Stretch::inContext).toList();
    double before = model.logLikelihood(rows);
    return born.stream()
        .map(next -> new Birth(next, next.logLikelihood(rows) - before))
        .sorted(Comparator.comparingDouble(Birth::gain).reversed())
        .toList();
  }

  private @Nullable Model born(Model model, Stretch stretch) {
    try {
      Sensor alone = guesses.sensorOf(stretch.rows());
      return alone == null ? null : moves.born(model, stretch, alone);
    } catch (InvalidModelException unusable) {
      return null;
    }
  }
}
