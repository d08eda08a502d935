package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Learner;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;

/** What a learner must do with any model. */
public final class LearningChecks {
  private LearningChecks() {}

  /** Gives the sequences' rows in turns, and checks the result against a fit of them all. */
  public static void endsNearTheFit(Fitter fitter, Model start, List<Recording> data, int turn) {
    Learner learner = fitter.learner();
    List<Filter> filters =
        IntStream.range(0, data.size()).mapToObj(s -> learner.filter("s" + s)).toList();
    int longest = data.stream().mapToInt(Recording::rows).max().orElseThrow();
    for (int from = 0; from < longest; from += turn) {
      for (int s = 0; s < data.size(); s++) {
        Recording rows = data.get(s);
        if (from < rows.rows()) {
          filters.get(s).update(rows.slice(from, Math.min(rows.rows(), from + turn)));
        }
      }
    }
    Fit fit = fitter.withoutStandardErrors().withTolerance(1e-3).fit(data);
    // A model that is 3 standard errors off in any one number loses at least 4.5.
    assertThat(fit.logLikelihood() - learner.model().logLikelihood(data)).isBetween(-0.1, 4.5);
    assertThat(fit.logLikelihood() - start.logLikelihood(data)).isGreaterThan(15);
    assertThat(filters.get(0).warnings()).isEmpty();
  }

  /** Compares one call with many, between which everything is stored and restored. */
  public static void resumesBitForBit(Fitter fitter, List<Recording> data) {
    Learner whole = fitter.learner(100);
    Learner pieces = fitter.learner(100);
    SplittableRandom random = new SplittableRandom(1);
    for (Recording rows : data) {
      List<Double> expected = new ArrayList<>();
      List<Double> actual = new ArrayList<>();
      whole
          .filter(rows.name())
          .update(
              rows,
              block ->
                  IntStream.range(0, block.rows())
                      .forEach(r -> expected.add(block.logLikelihood(r))));
      Filter filter = pieces.filter(rows.name());
      for (int from = 0, to; from < rows.rows(); from = to) {
        to = Math.min(rows.rows(), from + 1 + random.nextInt(2) * random.nextInt(40));
        filter.update(
            rows.slice(from, to),
            block ->
                IntStream.range(0, block.rows()).forEach(r -> actual.add(block.logLikelihood(r))));
        pieces = fitter.learner(100).resumed(pieces.state().toBytes());
        filter = pieces.filter(rows.name(), Snapshot.fromBytes(filter.snapshot().toBytes()));
      }
      assertThat(actual).isEqualTo(expected);
    }
    assertThat(whole.rows()).isGreaterThanOrEqualTo(100);
    assertThat(ModelFile.of(pieces.model()).toYaml())
        .isEqualTo(ModelFile.of(whole.model()).toYaml());
  }
}
