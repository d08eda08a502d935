package org.wonham.internal.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Baseline;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.kernel.Vectors;

/**
 * The baselines of a fit's recordings, each with a mean of 0. The fit takes turns at them and at
 * the model.
 *
 * <p>Where dwells are long, a change of levels is largely taken up by the drift. So the pass that a
 * fit climbs moves each drift with the levels, as least squares would if the states' probabilities
 * held still. That speeds the turns, and widens the levels' intervals as it should.
 */
public final class JointBaseline {
  /** With more states, the drift is not moved with the levels. */
  private static final int MOST_FOLLOWED = 12;

  private final List<Curve> curves;
  private Baseline kind;
  private List<Recording> levelled;

  /** The levels at the last step, and by recording and state, how the drift moves with each. */
  private double[] means = {};

  private List<double[][]> followers = List.of();

  private JointBaseline(Baseline kind, List<Curve> curves) {
    this.kind = kind;
    this.curves = curves;
    levelled = curves.stream().map(Curve::levelled).toList();
  }

  /** Returns starts that need no model: the likeliest first. */
  public static List<Supplier<JointBaseline>> starts(Baseline kind, List<Recording> recordings) {
    List<Curve> hums =
        recordings.parallelStream().map(one -> RoughBaseline.humOf(kind, one)).toList();
    Stream<UnaryOperator<Curve>> ways =
        Stream.of(
            hum -> RoughBaseline.alongLevel(hum, true),
            hum -> RoughBaseline.alongMean(hum, true),
            Curve::withNoDrift);
    return ways.skip(kind.spacing() > 0 ? 0 : 2)
        .<Supplier<JointBaseline>>map(
            way -> () -> new JointBaseline(kind, hums.parallelStream().map(way).toList()))
        .toList();
  }

  /** Returns the start that is best under a model which is nearly right. */
  public static JointBaseline under(Model model, Baseline kind, List<Recording> recordings) {
    List<Curve> curves =
        recordings.parallelStream()
            .map(one -> BaselineFit.of(kind, levels(model, one).plain(one), one))
            .toList();
    curves.forEach(curve -> curve.raise(-Vectors.sum(curve.drift()) / curve.drift().length));
    return new JointBaseline(kind, curves);
  }

  private static NoisyLevels levels(Model model, Recording recording) {
    return new NoisyLevels(model.forSequence(recording.name()).withSequences(Map.of()));
  }

  /** Returns what kind of curves these are. */
  public Baseline kind() {
    return kind;
  }

  /** Returns the recordings less their baselines. */
  public List<Recording> levelled() {
    return levelled;
  }

  /** Returns a gain that is too small to matter for the length of the recordings. */
  public double slightGain() {
    return BaselineFit.slight(levelled.stream().mapToLong(Recording::rows).sum());
  }

  /** Returns how many numbers the baselines have. */
  public int parameters() {
    return curves.stream().mapToInt(Curve::parameters).sum();
  }

  /**
   * Takes a step of EM under a model with no baseline, and returns about what it gains.
   *
   * @param afresh whether to seek the hum again
   */
  public double improve(Model model, boolean afresh) {
    NoisyLevels shared = new NoisyLevels(model.withSequences(Map.of()));
    double[] gains = new double[curves.size()];
    List<double[][]> next =
        IntStream.range(0, gains.length)
            .parallel()
            .mapToObj(
                k -> {
                  Curve curve = curves.get(k);
                  add(k, shared.means, -1, curve.drift());
                  double[][] beliefs =
                      new double
                          [kind.spacing() > 0 && model.states() <= MOST_FOLLOWED
                              ? model.states()
                              : 0]
                          [curve.recording.rows()];
                  Residue residue =
                      levels(model, curve.recording).residue(curve.levelled(), beliefs);
                  gains[k] = curve.improveDrift(residue, true);
                  if (afresh) {
                    curve.seekHum(residue);
                  }
                  gains[k] += curve.improveHum(residue);
                  Arrays.setAll(beliefs, state -> curve.centredDrift(residue, beliefs[state]));
                  return beliefs;
                })
            .toList();
    followers = next;
    means = shared.means;
    levelled = curves.stream().map(Curve::levelled).toList();
    return Vectors.sum(gains);
  }

  /** Adds what a change of levels does to a recording less its baseline, or takes it off. */
  private void add(int recording, double[] levels, int sign, double[] values) {
    double[][] own = followers.isEmpty() ? new double[0][] : followers.get(recording);
    for (int state = 0; state < own.length; state++) {
      double change = sign * (levels[state] - means[state]);
      for (int row = 0; change != 0 && row < values.length; row++) {
        values[row] += change * own[state][row];
      }
    }
  }

  /** Returns the recordings less the baselines that go with a model's levels. */
  public List<Recording> levelledFor(Model model) {
    double[] levels = new NoisyLevels(model).means;
    return IntStream.range(0, levelled.size())
        .mapToObj(
            k -> {
              double[] readings = levelled.get(k).readings();
              add(k, levels, 1, readings);
              return levelled.get(k).withReadings(readings);
            })
        .toList();
  }

  /** Chooses the spacing, or none, that suits what a model leaves. Returns whether it changed. */
  public boolean respace(Model model) {
    Spacings spacings = new Spacings(levelled.stream().mapToLong(Recording::rows).sum());
    List<Residue> residues = new ArrayList<>();
    for (Curve curve : curves) {
      Residue residue = levels(model, curve.recording).residue(curve.levelled(), new double[0][]);
      Arrays.setAll(residue.values(), row -> residue.values()[row] + curve.drift()[row]);
      spacings.add(curve.recording, residue);
      residues.add(residue);
    }
    double spacing = spacings.best();
    if (spacing == kind.spacing()) {
      return false;
    }
    kind = new Baseline(spacing, kind.hum());
    for (int k = 0; k < curves.size(); k++) {
      curves.get(k).respace(spacing);
      curves.get(k).improveDrift(residues.get(k), true);
    }
    followers = List.of();
    levelled = curves.stream().map(Curve::levelled).toList();
    return true;
  }
}
