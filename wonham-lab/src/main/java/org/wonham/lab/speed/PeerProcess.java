package org.wonham.lab.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.Map;

/** A peers' script, which stays warm and times whichever job it is asked for. */
final class PeerProcess {
  private final Process process;
  private final BufferedReader answers;
  private final Writer requests;

  PeerProcess(ProcessBuilder command) throws IOException {
    process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(UTF_8);
    requests = process.outputWriter(UTF_8);
    if (answers.readLine() == null) {
      throw new IOException(command.command() + " ended before it was ready");
    }
  }

  /** Returns each of its libraries' nanoseconds a row. An answer unlike Wonham's is an error. */
  Map<String, Double> time(String work, double answer) throws IOException {
    requests.write(work + "\n");
    requests.flush();
    Map<String, Double> times = new HashMap<>();
    for (String line = answers.readLine(); !"".equals(line); line = answers.readLine()) {
      if (line == null) {
        throw new IOException("a peer ended during " + work);
      }
      String[] words = line.split(" ", -1);
      if (!(Math.abs(Double.parseDouble(words[2]) / answer - 1) < 1e-9)) {
        throw new IllegalStateException(
            work + ": Wonham's answer is " + answer + ", unlike " + line);
      }
      times.put(words[0], Double.valueOf(words[1]));
    }
    return times;
  }

  /** The script ends when its input does. */
  void finish() throws IOException, InterruptedException {
    requests.close();
    process.waitFor();
  }
}
