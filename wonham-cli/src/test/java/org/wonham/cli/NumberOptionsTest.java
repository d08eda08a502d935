package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

/** Options and files take plain decimals, and nothing else that Java would. */
class NumberOptionsTest {
  @TempDir Path folder;

  @Test
  void everyNumberOptionRefusesWhatIsNotPlain() {
    List<String> checked = new ArrayList<>();
    for (CommandName command : CommandName.values()) {
      for (OptionSpec option : Main.parser(command.create()).getCommandSpec().options()) {
        Class<?> type = option.type();
        if (Number.class.isAssignableFrom(type) || (type.isPrimitive() && type != boolean.class)) {
          checked.add(option.longestName());
          for (String text : List.of("30d", "5f", "1D", "2L", "0x10", "0x1p3", "NaN", "1e999")) {
            Run.of(command.label(), option.longestName(), text).refused("'" + text + "' is");
          }
        }
      }
    }
    assertThat(checked).contains("--dt", "--interval", "--save-every", "--seed", "--epsilon");
  }

  @Test
  void theRefusalNamesTheUnit() {
    Run.of("forecast", "--interval", "30d").refused("--interval", "time_unit");
    Run.of("filter", "--save-every", "1m").refused("--save-every", "in seconds");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.5", ".5", "+0.50", "5e-1", "5.E-1"})
  void everyPlainSpellingIsTaken(String half) {
    Run run = Run.of("simulate", Run.example("channel.yaml"), "--steps", 2, "--dt", half);
    double[] times = run.table().numbers("time");
    assertThat(times[1] - times[0]).isEqualTo(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1d", "1f", "1.0D", "0x1p0", "1.00000000000000000000000001d"})
  void filesRefuseThemToo(String one) throws IOException {
    Path model = Run.example("channel.yaml");
    Run.of("score", model, write("y.csv", "t,y\n0,1\n2," + one + "\n")).refused("line 3");
    Run.of("score", model, write("t.csv", "t,y\n0,1\n" + one + ",1\n")).refused("line 3");
    Run.of("score", model, write("y.jsonl", "{\"t\":0,\"y\":\"" + one + "\"}\n")).refused("line 1");
    String sensor = "\nsensor: {kind: gaussian, sd: 1}";
    Run.of("check", write("a.yaml", "transitions: [[" + one + "]]" + sensor)).refused(one);
    write("p.csv", "0.5,0.5\n0," + one + "\n");
    Run.of("check", write("b.yaml", "transitions: p.csv" + sensor)).refused("p.csv", "line 2");
    write("p.mtx", "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 " + one + "\n");
    Run.of("check", write("c.yaml", "transitions: p.mtx" + sensor)).refused("p.mtx", "line 3");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
