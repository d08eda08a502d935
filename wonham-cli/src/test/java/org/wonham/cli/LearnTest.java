package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.io.Checkpoint;
import org.wonham.io.ModelFile;

/** {@code filter --learn}. */
class LearnTest {
  private static final String MODEL =
      "rates: [[-%1$s, %1$s], [0.1, -0.1]]\ntime_unit: ms\nfixed: [sensor.sd]\nsensor: {kind: gaussian, mean: [0, %2$s], sd: 0.3}\n";

  @TempDir Path folder;

  private Path start;
  private Path saved;
  private Path state;
  private List<String> lines;

  /** Three sequences, whose rows take turns. */
  @BeforeEach
  void simulate() throws IOException {
    Path truth = Files.writeString(folder.resolve("truth.yaml"), MODEL.formatted(0.05, 1));
    start = Files.writeString(folder.resolve("start.yaml"), MODEL.formatted(0.25, 1.3));
    saved = folder.resolve("learned.yaml");
    state = folder.resolve("state.json");
    lines =
        Run.of("simulate", truth, "--steps=1000", "--sequences=3")
            .ok()
            .out()
            .lines()
            .skip(1)
            .sorted(Comparator.comparingDouble(line -> Double.parseDouble(line.split(",", -1)[1])))
            .toList();
  }

  private String rows(int from, int to) {
    return lines.subList(from, to).stream()
        .collect(Collectors.joining("\n", "id,time,y,state\n", "\n"));
  }

  private Run learn(String rows, Object... more) {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "filter",
                start,
                "-",
                "--id=id",
                "--digits=17",
                "--learn",
                "--memory=900",
                "--save-model",
                saved));
    words.addAll(List.of(more));
    return Run.withInput(rows, words.toArray());
  }

  @Test
  void theSequencesShareAModelThatEndsNearTheirFit() {
    Run.withInput(rows(0, 3000), "filter", start, "-", "--id=id", "--learn", "--save-model", saved)
        .clean();
    ModelFile learned = ModelFile.read(saved);
    ModelFile fit =
        ModelFile.parse(
            Run.withInput(rows(0, 3000), "fit", "-", "--id=id", "--model", start).ok().out());
    assertThat(learned.model().chain().matrix().get(0, 1))
        .isCloseTo(fit.model().chain().matrix().get(0, 1), within(0.005));
    assertThat(learned.model().sensor().parameter("mean"))
        .containsExactly(fit.model().sensor().parameter("mean"), within(0.015));
    assertThat(learned.model().sensor().parameter("sd")).containsExactly(0.3);
    assertThat(learned.fixed()).containsExactly("sensor.sd");
    assertThat(learned.timeUnit()).isEqualTo("ms");
  }

  @Test
  void aRunThatIsResumedWritesTheSameBytes() throws IOException {
    String unbroken = learn(rows(0, 3000)).clean().out();
    String model = Files.readString(saved);
    Path out = folder.resolve("out.csv");
    int[] ends = {0, 64, 700, 700, 2111, 3000};
    for (int run = 1; run < ends.length; run++) {
      boolean replay = run % 2 == 1;
      learn(
              rows(replay ? 0 : ends[run - 1], ends[run]),
              "--state",
              state,
              "-o",
              out,
              "--replay=" + replay)
          .ok();
    }
    assertThat(out).hasContent(unbroken);
    assertThat(saved).hasContent(model);
  }

  @Test
  void learningMayBeginAtAPlainCheckpointButNotEndAtOne() throws IOException {
    Run.withInput(rows(0, 500), "filter", start, "-", "--id=id", "--state", state).clean();
    assertThat(Checkpoint.read(state).learner()).isEmpty();
    Run.withInput(
            rows(500, 2900),
            "filter",
            start,
            "-",
            "--id=id",
            "--state",
            state,
            "--learn",
            "--save-model",
            saved)
        .clean();
    assertThat(ModelFile.read(saved).model().sensor().parameter("mean")[1])
        .isCloseTo(1, within(0.05));

    String checkpoint = Files.readString(state);
    Run.withInput(rows(2900, 3000), "filter", start, "-", "--id=id", "--state", state)
        .refused("holds a learner", "--learn");
    Run.withInput(
            rows(2900, 3000),
            "filter",
            start,
            "-",
            "--id=id",
            "--state",
            state,
            "--learn",
            "--memory=50")
        .refused("memory");
    assertThat(state).hasContent(checkpoint);
    Files.writeString(state, checkpoint.replaceAll("  \"learner\".*\n", ""));
    Run.withInput(rows(2900, 3000), "filter", start, "-", "--id=id", "--state", state)
        .refused("damaged");
  }

  @Test
  void aBadRowLeavesTheModelOfTheRowsBeforeIt() {
    Run.withInput(
            rows(0, 3000) + "1,5000,oops,1\n",
            "filter",
            start,
            "-",
            "--id=id",
            "--learn",
            "--save-model",
            saved)
        .refused("oops");
    assertThat(ModelFile.read(saved).model().sensor().parameter("mean")[1])
        .isCloseTo(1, within(0.05));
  }

  @Test
  void optionsThatCannotGoTogetherAreRefused() throws IOException {
    Run.of("filter", start, "-", "--memory=100").refused("--memory", "--learn");
    Run.of("filter", start, "-", "--save-model", saved).refused("--save-model", "--learn");
    Run.of("filter", start, "-", "--learn", "--memory=0").refused("--memory");
    Run.of("filter", start, "-", "--learn", "--save-model", start).refused("MODEL", "same file");
    Files.writeString(start, "per_sequence: [sensor.mean]\n" + Files.readString(start));
    Run.of("filter", start, "-", "--learn").refused("--learn", "per_sequence");
  }
}
