package org.wonham.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the scripts in {@code wonham-lab/peers}, on one thread, and other processes. */
public final class Peers {
  private Peers() {}

  /** Runs a Python script, and returns what it prints. PYTHON chooses the interpreter. */
  public static String python(String script, String... args)
      throws IOException, InterruptedException {
    return output(pythonCommand(script, args));
  }

  /** Runs an R script, and returns what it prints. */
  public static String r(String script, String... args) throws IOException, InterruptedException {
    return output(command("Rscript", script, args));
  }

  /** Returns the process that {@link #python} would start. */
  public static ProcessBuilder pythonCommand(String script, String... args) {
    String chosen = System.getenv("PYTHON");
    return chosen == null ? systemPythonCommand(script, args) : command(chosen, script, args);
  }

  /** The same with the system's interpreter, which has the distribution's packages. */
  public static ProcessBuilder systemPythonCommand(String script, String... args) {
    boolean found = Files.isExecutable(Path.of("/usr/bin/python3"));
    return command(found ? "/usr/bin/python3" : "python3", script, args);
  }

  /** Returns whether JULIA names a Julia that has HiddenMarkovModels.jl. */
  public static boolean hasJulia() {
    return System.getenv("JULIA") != null;
  }

  public static ProcessBuilder juliaCommand(String script, String... args) {
    return command(System.getenv().getOrDefault("JULIA", "julia"), script, args);
  }

  /** Returns a JVM with this one's options that runs a class of the lab. */
  public static ProcessBuilder java(Class<?> main, String... args) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    words.addAll(List.of(args));
    return new ProcessBuilder(words);
  }

  /** Holds a process, and all that it starts, to the first core. It needs Linux's taskset. */
  public static ProcessBuilder onOneCore(ProcessBuilder command) {
    if (!command.command().get(0).equals("taskset")) {
      command.command().addAll(0, List.of("taskset", "-c", "0"));
    }
    return command;
  }

  /** Runs a process to its end, and returns what it prints. */
  public static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command.command() + " ended with status " + process.exitValue());
    }
    return printed;
  }

  private static ProcessBuilder command(String interpreter, String script, String... args) {
    List<String> words = new ArrayList<>();
    words.add(interpreter);
    words.add(Lab.root().resolve("wonham-lab/peers").resolve(script).toString());
    words.addAll(List.of(args));
    ProcessBuilder command = new ProcessBuilder(words);
    command.environment().put("OPENBLAS_NUM_THREADS", "1");
    command.environment().put("OMP_NUM_THREADS", "1");
    return command;
  }
}
