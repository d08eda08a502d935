package org.wonham.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Fitter;
import org.wonham.io.ModelFile;

/** Runs the bundled jar as a cluster would, on a Spark installation made from the class path. */
@Tag("slow")
class BundleIT {
  private static final Path BUNDLE = Path.of("target/wonham-spark.jar").toAbsolutePath();

  /** The libraries that only the bundle may supply. */
  private static final List<String> BUNDLED =
      List.of(
          "wonham",
          "picocli",
          "snakeyaml-engine",
          "commons-rng",
          "commons-numbers",
          "jackson-core-3",
          "commons-statistics");

  @TempDir static Path home;

  @TempDir Path folder;

  @BeforeAll
  static void installSpark() throws IOException {
    Path jars = Files.createDirectory(home.resolve("jars"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path jar = Path.of(entry).toAbsolutePath();
      String name = jar.getFileName().toString();
      if (name.endsWith(".jar") && BUNDLED.stream().noneMatch(name::startsWith)) {
        Files.copy(jar, jars.resolve(name));
      }
    }
    Files.writeString(home.resolve("RELEASE"), "");
  }

  /** Does what bin/spark-submit does, and returns the exit status. */
  private int submit(String... args) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Path.of("src/test/spark.options").toAbsolutePath(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx1g",
                "-Dspark.ui.enabled=false",
                "-Dspark.driver.host=127.0.0.1",
                "-Dspark.driver.bindAddress=127.0.0.1",
                "-Dspark.sql.shuffle.partitions=2",
                "-Dspark.sql.artifact.isolation.enabled=false",
                "-cp",
                home.resolve("jars") + File.separator + "*",
                "org.apache.spark.deploy.SparkSubmit"));
    command.addAll(List.of(args));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME", System.getProperty("java.home"),
                "SPARK_HOME", home.toString(),
                "SPARK_SCALA_VERSION", "2.13",
                "SPARK_LOCAL_IP", "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME", "127.0.0.1"));
    Process process = builder.start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as(this::log).isTrue();
      return process.exitValue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  private String log() {
    try (Stream<String> lines = Files.lines(folder.resolve("log"))) {
      return String.join("\n", lines.filter(line -> !line.contains(" INFO ")).toList());
    } catch (IOException unreadable) {
      return unreadable.toString();
    }
  }

  @Test
  void noClassOfTheBundleCanClashWithSparks() throws IOException {
    try (JarFile jar = new JarFile(BUNDLE.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("org/wonham/Model.class", "org/wonham/io/ModelFile.class")
          .allMatch(name -> name.startsWith("org/wonham/"));
    }
  }

  @Test
  void sparkSubmitStartsTheApplicationAndPassesOnItsStatus() throws Exception {
    assertThat(submit("--master", "local", BUNDLE.toString(), "filter")).as(this::log).isEqualTo(2);
    assertThat(log()).contains("wonham: Missing required");
  }

  @Test
  void executorsInOtherJvmsGiveOneMachinesResults() throws Exception {
    Model model = Examples.INTEGRATING;
    Map<String, Recording> fleet = Examples.simulate(model, 100, 120, 140);
    ModelFile.of(model).write(folder.resolve("model.yaml"));
    List<String> lines = new ArrayList<>();
    Examples.rows(fleet).forEach(row -> lines.add(row.mkString(",").replace("null", "")));
    Files.write(Files.createDirectory(folder.resolve("readings")).resolve("0.csv"), lines);
    lines.add(0, "id,time,value");
    Files.write(folder.resolve("table.csv"), lines);

    int status =
        submit(
            // Its master and worker serve status pages whatever spark.ui.enabled says;
            // SPARK_LOCAL_IP keeps those on loopback.
            "--master=local-cluster[1,2,640]",
            "--conf=spark.executor.memory=640m",
            // Kryo is the stricter of the two serialisers for data; closures always use Java's.
            "--conf=spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "--conf=spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector"
                + " -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            // An executor that could not run the vector kernels would fail its tasks.
            "--conf=spark.executorEnv.WONHAM_KERNELS=vector",
            "--jars=" + BUNDLE,
            "--class=" + Tour.class.getName(),
            jarOfTour().toString());

    assertThat(status).as(this::log).isZero();
    assertThat(Files.readAllLines(folder.resolve("pids"))).hasSize(2).doesNotHaveDuplicates();
    List<JsonNode> smoothed = json("smoothed");
    assertThat(smoothed).hasSize(360);
    for (JsonNode row : smoothed) {
      Recording recording = fleet.get(row.get("id").asText());
      int r = (int) (row.get("time").asDouble() - recording.time(0));
      Examples.assertClose(row.get("mean").asDouble(), model.smooth(recording).mean(r));
    }
    List<JsonNode> live = json("live");
    // The watermark has not passed the last 11 rows of the longest sequence.
    assertThat(live).hasSize(360 - 11);
    for (JsonNode row : live) {
      Recording recording = fleet.get(row.get("id").asText());
      Examples.assertClose(
          row.get("mean").asDouble(), model.filter(recording).mean(row.get("row").asInt()));
    }
    Fitter fitter = Fitter.ofStates(2).withContinuousTime();
    assertThat((Double) ModelFile.read(folder.resolve("fitted.yaml")).fit().get("log_likelihood"))
        .isCloseTo(fitter.fit(List.copyOf(fleet.values())).logLikelihood(), within(1e-8));
    assertThat(json("each"))
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(row.get("bic").asDouble())
                    .isCloseTo(fitter.fit(fleet.get(row.get("id").asText())).bic(), within(1e-8)));
    assertThat(folder.resolve("filtered/_SUCCESS")).exists();
  }

  private Path jarOfTour() throws IOException {
    Path jar = folder.resolve("tour.jar");
    String entry = Tour.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        InputStream in = Tour.class.getResourceAsStream("/" + entry)) {
      out.putNextEntry(new JarEntry(entry));
      in.transferTo(out);
    }
    return jar;
  }

  private List<JsonNode> json(String name) throws IOException {
    List<JsonNode> rows = new ArrayList<>();
    ObjectMapper mapper = new ObjectMapper();
    for (File part : folder.resolve(name).toFile().listFiles((in, f) -> f.startsWith("part-"))) {
      for (String line : Files.readAllLines(part.toPath())) {
        rows.add(mapper.readTree(line));
      }
    }
    return rows;
  }
}
