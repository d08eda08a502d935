package org.wonham.analysis.internal.report;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Recording;
import org.wonham.io.DataSet;

/** Every row of the recording as compact JSON, which trace.js unpacks. Sequences lie end to end. */
final class TraceData {
  private final ReportData analysis;
  private final DataSet data;
  private final double tick;

  private TraceData(ReportData analysis) {
    this.analysis = analysis;
    this.data = analysis.data;
    this.tick = analysis.secondsPerUnit();
  }

  static String json(ReportData analysis) {
    return new TraceData(analysis).json();
  }

  private String json() {
    int[] path =
        analysis.paths().stream()
            .flatMapToInt(each -> Arrays.stream(each.states()))
            .map(state -> analysis.levelOf[state])
            .toArray();
    int lanes = analysis.percents.length;
    List<String> symbols = analysis.model.sensor().width() == 1 ? analysis.symbols(0) : List.of();
    String timeColumn = data.timeColumn();
    return object(
        "rows", path.length,
        "lanes", lanes,
        "dates", data.hasDates(),
        "timeName", string(timeColumn == null ? "row" : timeColumn),
        "symbols", symbols.isEmpty() ? "null" : array(symbols.stream().map(TraceData::string)),
        "levels", array(analysis.levels.stream().limit(lanes).map(TraceData::level)),
        "sequences", sequences(),
        "times", times(),
        "columns",
            array(IntStream.range(0, analysis.model.sensor().width()).mapToObj(this::column)),
        "path", runs(path.length, row -> path[row]),
        "probabilities", array(Arrays.stream(analysis.percents).map(TraceData::runs)));
  }

  private static String level(DisplayedLevel level) {
    return object("name", string(level.name()), "colour", string(level.colour()));
  }

  private String sequences() {
    List<String> sequences = new ArrayList<>();
    int first = 0;
    boolean own = analysis.hasOwnLevels();
    for (int s = 0; s < data.recordings().size(); s++) {
      Recording recording = data.recordings().get(s);
      sequences.add(
          object(
              "name",
              string(data.id(s)),
              "first",
              first,
              "rows",
              recording.rows(),
              "origin",
              data.sequences().isEmpty() ? 0.0 : data.sequences().get(s).origin(),
              "start",
              tick * recording.time(0),
              "levels",
              own ? ownLevels(s) : "null",
              "step",
              tick * recording.evenStep().orElse(1)));
      first += recording.rows();
    }
    return array(sequences.stream());
  }

  private String ownLevels(int sequence) {
    return array(
        analysis.levels.stream()
            .map(level -> analysis.ownMean(sequence, level.states().get(0), 0)));
  }

  private String times() {
    List<Recording> recordings = data.recordings();
    if (recordings.stream().allMatch(r -> r.rows() == 1 || r.evenStep().isPresent())) {
      return "null";
    }
    byte[] packed = room(Double.BYTES);
    ByteBuffer bytes = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    recordings.forEach(r -> Arrays.stream(r.times()).forEach(time -> bytes.putDouble(tick * time)));
    return base64(packed);
  }

  /**
   * Single precision, about an offset and to a scale, so that the signal's unit does not matter.
   */
  private String column(int column) {
    double[] readings = analysis.amplitudes(column).toArray();
    double first = analysis.mean(analysis.paths().get(0).state(0), column);
    double offset = Double.isFinite(first) ? first : 0;
    double farthest =
        Arrays.stream(readings)
            .filter(Double::isFinite)
            .map(y -> Math.abs(y - offset))
            .max()
            .orElse(0);
    double scale = farthest > 0 ? Math.scalb(1.0, Math.getExponent(farthest)) : 1;
    byte[] packed = room(Float.BYTES);
    ByteBuffer bytes = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    for (double reading : readings) {
      bytes.putFloat((float) ((reading - offset) / scale));
    }
    return object(
        "name", string(analysis.columnName(column)),
        "offset", offset,
        "scale", scale,
        "levels",
            array(
                analysis.levels.stream()
                    .map(l -> analysis.mean(l.states().get(0), column))
                    .map(level -> Double.isFinite(level) ? level : null)),
        "readings", base64(packed));
  }

  private byte[] room(int bytesEach) {
    return new byte[Math.multiplyExact(bytesEach, analysis.rows)];
  }

  private static String runs(byte[] values) {
    return runs(values.length, row -> values[row]);
  }

  /** Each run of equal values as its length and its value, seven bits a byte. */
  private static String runs(int rows, IntUnaryOperator valueAt) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int from = 0;
    for (int row = 1; row <= rows; row++) {
      if (row == rows || valueAt.applyAsInt(row) != valueAt.applyAsInt(from)) {
        write(bytes, row - from);
        write(bytes, valueAt.applyAsInt(from));
        from = row;
      }
    }
    return base64(bytes.toByteArray());
  }

  private static void write(ByteArrayOutputStream bytes, int number) {
    int rest = number;
    for (; rest >= 128; rest >>>= 7) {
      bytes.write(rest | 128);
    }
    bytes.write(rest);
  }

  private static String base64(byte[] bytes) {
    return '"' + Base64.getEncoder().encodeToString(bytes) + '"';
  }

  /** All but letters and digits are escaped, so no name can end the script element. */
  private static String string(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c == ' ' || (c < 128 && Character.isLetterOrDigit(c))
                    ? Character.toString(c)
                    : String.format(Locale.ROOT, "\\u%04x", c))
        .collect(Collectors.joining("", "\"", "\""));
  }

  private static String array(Stream<?> items) {
    return items.map(String::valueOf).collect(Collectors.joining(",", "[", "]"));
  }

  private static String object(Object... keysAndValues) {
    return IntStream.range(0, keysAndValues.length / 2)
        .mapToObj(i -> "\"" + keysAndValues[2 * i] + "\":" + keysAndValues[2 * i + 1])
        .collect(Collectors.joining(",", "{", "}"));
  }
}
