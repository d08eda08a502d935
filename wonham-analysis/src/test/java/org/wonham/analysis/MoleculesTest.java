package org.wonham.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Fitter;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;

class MoleculesTest {
  private static final int MOLECULES = 9;
  private static final int FRAMES = 250;

  private final List<Recording> recordings = new ArrayList<>();
  private int changes;

  private void simulate(double spread, boolean someStatic, boolean shuffled) {
    Random random = new Random(2);
    for (int m = 0; m < MOLECULES; m++) {
      double[] levels = {
        0.3 + spread * random.nextGaussian(), 0.7 + spread * random.nextGaussian()
      };
      List<Double> frames = new ArrayList<>();
      for (int t = 0, state = m % 2; t < FRAMES; t++) {
        if (t > 0 && !(someStatic && m % 3 == 0) && random.nextDouble() < 0.08) {
          state = 1 - state;
          changes++;
        }
        frames.add(levels[state] + 0.04 * random.nextGaussian());
      }
      if (shuffled) {
        Collections.shuffle(frames, random);
      }
      recordings.add(
          Recording.of(frames.stream().mapToDouble(y -> y).toArray()).withName("" + (m + 1)));
    }
  }

  @Test
  void staticMoleculesAreSetApartAndTheRestShareTheirMoves(@TempDir Path folder)
      throws IOException {
    simulate(0.07, true, false);
    Analysis analysis = Analysis.of(recordings, FitOptions.defaults());
    analysis.save(folder);
    ModelFile file = ModelFile.read(folder.resolve("model.yaml"));
    Model model = file.model();

    assertThat(model.states()).isEqualTo(2);
    assertThat(2 / (model.chain().meanDwells()[0] + model.chain().meanDwells()[1]))
        .isCloseTo(changes / (6.0 * FRAMES), withinPercentage(4));
    assertThat(file.constraints().perSequence()).containsExactly("sensor.mean");
    assertThat(analysis.notes())
        .anyMatch(note -> note.startsWith("3 of the 9 sequences show no switching"));
    List<String> table = Files.readAllLines(folder.resolve("sequences.csv"));
    assertThat(table.get(0)).isEqualTo("id,rows,static,changes,level_1,level_2,sd,share_1,share_2");
    for (int m = 0; m < MOLECULES; m++) {
      assertThat(table.get(m + 1))
          .startsWith((m + 1) + ",250," + (m % 3 == 0 ? "true,0," : "false,"));
      assertThat(model.decode(recordings.get(m)).states())
          .isEqualTo(analysis.paths().get(m).states());
    }
    assertThat(model.logLikelihood(recordings))
        .isCloseTo(analysis.fit().orElseThrow().logLikelihood(), within(1e-6));
    assertThat(Fitter.from(model, file.constraints()).fit(recordings).model().chain().meanDwells())
        .containsExactly(model.chain().meanDwells(), within(0.01));

    Analysis single = Analysis.of(recordings.subList(1, 2), FitOptions.defaults());
    single.save(folder);
    assertThat(folder.resolve("sequences.csv")).doesNotExist();
    Files.writeString(folder.resolve("sequences.csv"), "id,note\n1,mine\n");
    single.save(folder);
    assertThat(folder.resolve("sequences.csv")).hasContent("id,note\n1,mine");
  }

  @Test
  void shuffledMoleculesShowNoKinetics() {
    simulate(0.07, true, true);
    Analysis analysis = Analysis.of(recordings, FitOptions.defaults());

    assertThat(analysis.modelFile().model().states()).isEqualTo(1);
    assertThat(analysis.notes().get(0)).startsWith("no kinetics");
  }

  @Test
  void likeSequencesGetNothingOfTheirOwn() {
    simulate(0, false, false);
    Analysis analysis = Analysis.of(recordings, FitOptions.defaults());

    assertThat(analysis.modelFile().model().sequences()).isEmpty();
    assertThat(analysis.notes()).isEmpty();
  }
}
