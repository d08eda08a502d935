package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.io.Checkpoint;

/** A feed is stopped at seeded random moments, in every way, and resumed from its checkpoint. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class KilledFeedTest {
  private static final Path MODEL = Run.example("channel.yaml");
  private static final int STOPS = 6;
  private static final int ROWS = 3000;

  private enum Stop {
    KILL(128 + 9),
    TERMINATE(128 + 15),
    /** The program that writes the feed dies, which may be in the middle of a number. */
    END_OF_INPUT(0);

    final int status;

    Stop(int status) {
      this.status = status;
    }
  }

  @TempDir Path folder;

  @ParameterizedTest(name = "seed {0}, -o {1}, --replay {2}, {3}, --learn {4}")
  @CsvSource({
    "1, true, true, csv, false",
    "2, true, false, jsonl, true",
    "3, false, true, tsv, true",
    "4, false, false, csv, false"
  })
  void theAnswersAreThoseOfAnUnbrokenRun(
      int seed, boolean named, boolean replay, String format, boolean learns) throws Exception {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(List.of("id,time,y\n"));
    for (int row = 0; row < ROWS; row++) {
      lines.add(
          "s%d,%s,%s\n".formatted(random.nextInt(3), row / 1000.0, random.nextGaussian() - 0.7));
    }
    Path out = folder.resolve("answers");
    Path state = folder.resolve("state.json");
    List<Object> command =
        new ArrayList<>(
            List.of("filter", MODEL, "-", "--id=id", "--digits=17", "--format=" + format));
    command.addAll(learns ? List.of("--learn") : List.of());
    String unbroken = Run.withInput(String.join("", lines), command.toArray()).clean().out();
    command.addAll(List.of("--state", state));
    command.addAll(named ? List.of("-o", out) : List.of());
    command.addAll(replay ? List.of("--replay") : List.of());

    String kept = "";
    for (int run = 0; run <= STOPS; run++) {
      int held = Files.exists(state) ? (int) Checkpoint.read(state).rows() : 0;
      long answered = kept.lines().count() - (format.equals("jsonl") || kept.isEmpty() ? 0 : 1);
      assertThat(answered).as("answers after %d stops", run).isGreaterThanOrEqualTo(held);
      int reach = run == STOPS ? ROWS : (int) answered + 20 + random.nextInt(ROWS / STOPS - 20);
      String feed = lines.get(0) + String.join("", lines.subList(replay ? 1 : held + 1, reach + 1));
      Stop stop = run == STOPS ? Stop.END_OF_INPUT : Stop.values()[(seed + run) % 3];
      int cut = run == STOPS ? feed.length() : feed.length() - random.nextInt(20);

      List<Object> words = new ArrayList<>(command);
      words.add("--save-every=" + (random.nextBoolean() ? 0.005 : 1000));
      ProcessBuilder builder = Run.process(List.of("-XX:TieredStopAtLevel=1"), words.toArray());
      builder.redirectOutput(named ? Redirect.DISCARD : Redirect.appendTo(out.toFile()));
      feed(builder, feed.substring(0, cut), out, stop, random);

      String now = Files.readString(out);
      assertThat(unbroken).startsWith(now);
      assertThat(now).startsWith(kept);
      kept = now.substring(0, now.lastIndexOf('\n') + 1);
      if (stop == Stop.KILL) {
        // A kill can also land within a write.
        Files.writeString(out, unbroken.substring(0, kept.length() + 1 + random.nextInt(30)));
      }
    }
    assertThat(kept).isEqualTo(unbroken);
  }

  /** Sends all but the last 300 bytes, waits for a new answer, and stops as the rest is sent. */
  private static void feed(ProcessBuilder builder, String text, Path out, Stop stop, Random random)
      throws Exception {
    long before = out.toFile().length();
    Process process = builder.redirectError(Redirect.DISCARD).start();
    try {
      OutputStream in = process.getOutputStream();
      byte[] bytes = text.getBytes(UTF_8);
      in.write(bytes, 0, bytes.length - 300);
      in.flush();
      while (out.toFile().length() <= before && process.isAlive()) {
        Thread.sleep(1);
      }
      Thread.sleep(random.nextInt(40));
      in.write(bytes, bytes.length - 300, 300);
      in.flush();
      LockSupport.parkNanos(random.nextInt(2_000_000));
      switch (stop) {
        case KILL -> process.toHandle().destroyForcibly();
        case TERMINATE -> process.toHandle().destroy();
        case END_OF_INPUT -> in.close();
      }
      assertThat(process.waitFor()).isEqualTo(stop.status);
    } finally {
      process.destroyForcibly();
    }
  }
}
