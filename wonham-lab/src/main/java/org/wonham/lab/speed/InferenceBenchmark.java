package org.wonham.lab.speed;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.wonham.lab.Stopwatch;

/** One job on one problem, warm, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 7, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0")
public class InferenceBenchmark {
  @Param public Work work = Work.LOG_LIKELIHOOD;

  @Param({"2", "3", "8", "64", "512"})
  public int states;

  @Param("1")
  public int sequences;

  /** The rows in a sequence, or 0 for the usual long one. */
  @Param("0")
  public int rows;

  private Problem problem = Problem.of(2, 1, 1);

  /**
   * Returns the median time of a job, in a JVM of its own.
   *
   * @param jvmOptions replace those of this JVM, if there are any
   */
  static double nanos(
      Work work, int states, int sequences, int rows, boolean smoke, String... jvmOptions)
      throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(InferenceBenchmark.class.getName())
            .param("work", work.name())
            .param("states", String.valueOf(states))
            .param("sequences", String.valueOf(sequences))
            .param("rows", String.valueOf(rows))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    if (jvmOptions.length > 0) {
      options.jvmArgs(jvmOptions);
    }
    if (smoke) {
      options.warmupIterations(0).measurementIterations(1);
    }
    return new Runner(options.build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  @Setup
  public void simulate() {
    Stopwatch.awaitVectorKernels();
    problem = Problem.of(states, sequences, rows == 0 ? Problem.rowsFor(states) : rows);
  }

  @Benchmark
  public double run() {
    return work.run(problem.model(), problem.recordings());
  }
}
