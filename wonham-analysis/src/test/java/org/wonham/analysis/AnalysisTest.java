package org.wonham.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.io.DataSet;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;

class AnalysisTest {
  private static final Path NILE =
      Path.of(System.getProperty("wonham.root"), "examples", "nile.csv");

  private static Simulation simulate(String sensor) {
    Model model =
        ModelFile.parse("transitions: [[.98, .02], [.03, .97]]\nsensor: " + sensor).model();
    return Simulator.of(model, 1).next(2000);
  }

  @Test
  void oneCallGoesFromAFileToAReport(@TempDir Path folder) throws IOException {
    Analysis analysis = Analysis.of(NILE, FitOptions.defaults());
    assertThat(analysis.modelFile().model().sensor().parameter("mean"))
        .containsExactly(new double[] {850, 1098}, within(5.0));
    assertThat(analysis.paths().get(0).dwells()).hasSize(2);
    assertThat(analysis.candidates()).filteredOn(Analysis.Candidate::chosen).hasSize(1);

    assertThat(analysis.save(folder)).hasContent(analysis.html());
    assertThat(ModelFile.read(folder.resolve("model.yaml")).fit()).containsKey("intervals");
    assertThat(Files.readAllLines(folder.resolve("states.csv"))).hasSize(101);
    assertThat(Files.readAllLines(folder.resolve("dwells.csv"))).hasSize(3);
  }

  @Test
  void recordingsInMemoryNeedNoFile(@TempDir Path folder) throws IOException {
    Simulation truth = simulate("{kind: gaussian, mean: [0, 5], sd: 0.4}");
    Recording recording = truth.recording();
    Analysis analysis =
        Analysis.of(List.of(recording, recording.slice(0, 50)), FitOptions.defaults());
    assertThat(analysis.paths().get(0).states()).isEqualTo(truth.states());
    assertThat(analysis.warnings()).isEmpty();
    analysis.save(folder);
    assertThat(Files.readAllLines(folder.resolve("states.csv")))
        .hasSize(2051)
        .first()
        .asString()
        .startsWith("id,");
  }

  @Test
  void anOptionSettlesItsPartOfTheModel() {
    List<Recording> data = List.of(simulate("{kind: gaussian, mean: [0, 5], sd: 0.4}").recording());
    FitOptions options =
        FitOptions.defaults().with(FitOption.SENSOR, "laplace").with(FitOption.STATES, 3);
    Model model = Analysis.of(data, options).fit().orElseThrow().model();
    assertThat(model.sensor().kind()).isEqualTo("laplace");
    assertThat(model.states()).isEqualTo(3);
  }

  @Test
  void aModelIsReportedAsItIs() {
    ModelFile file =
        ModelFile.parse("transitions: [[.9, .1], [.1, .9]]\nsensor: {kind: poisson, mean: [1, 9]}");
    Analysis analysis =
        Analysis.ofModel(DataSet.of(List.of(Recording.of(0, 1, 8, 12, 9, 2))), file);
    assertThat(analysis.fit()).isEmpty();
    assertThat(analysis.paths().get(0).states()).containsExactly(0, 0, 1, 1, 1, 0);
    assertThat(analysis.html()).contains("Poisson counts");
  }

  @Test
  void dataThatCannotBeUsedAreRefused() {
    assertThatThrownBy(() -> Analysis.of(List.of(Recording.of(1, 1, 1, 1)), FitOptions.defaults()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("constant");
    assertThatThrownBy(() -> Analysis.of(List.of(), FitOptions.defaults()))
        .hasMessageContaining("at least one recording");
  }
}
