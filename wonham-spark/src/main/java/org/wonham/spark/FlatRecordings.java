package org.wonham.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;

/** Recordings as flat arrays, and as bytes, which any of Spark's serialisers can carry. */
final class FlatRecordings {
  private static final int HEADER = 3 * Integer.BYTES + Double.BYTES;

  private FlatRecordings() {}

  static Recording of(
      double[] times, double[] readings, double @Nullable [] noise, double firstInterval) {
    int width = readings.length / times.length;
    Recording recording;
    if (width == 1) {
      recording = Recording.of(times, readings);
    } else {
      double[][] rows = new double[times.length][];
      Arrays.setAll(rows, r -> Arrays.copyOfRange(readings, r * width, (r + 1) * width));
      recording = Recording.multivariate(times, rows);
    }
    if (noise != null) {
      recording = recording.withNoise(noise);
    }
    return firstInterval > 0 ? recording.withFirstInterval(firstInterval) : recording;
  }

  static byte[] toBytes(Recording recording) {
    int rows = recording.rows();
    ByteArrayOutputStream names = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(names)) {
      write(recording.readingNames(), out);
      write(recording.columnNames(), out);
      for (String column : recording.columnNames()) {
        write(recording.labels(column), out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    long numbers = (long) rows * (1 + recording.width() + recording.columnNames().size());
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.toIntExact(HEADER + names.size() + Double.BYTES * numbers));
    bytes.putInt(rows).putInt(recording.width()).putInt(names.size());
    bytes.putDouble(recording.firstInterval().orElse(Double.NaN)).put(names.toByteArray());
    DoubleBuffer body = bytes.asDoubleBuffer().put(recording.times()).put(recording.readings());
    double[] values = new double[rows];
    for (String column : recording.columnNames()) {
      recording.copyColumn(column, 0, rows, values);
      body.put(values);
    }
    return bytes.array();
  }

  private static void write(List<String> texts, DataOutputStream out) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      out.writeUTF(text);
    }
  }

  private static List<String> read(DataInputStream in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      texts.add(in.readUTF());
    }
    return texts;
  }

  static Recording fromBytes(byte[] flat) {
    ByteBuffer bytes = ByteBuffer.wrap(flat);
    double[] times = new double[bytes.getInt()];
    double[] readings = new double[times.length * bytes.getInt()];
    int length = bytes.getInt();
    double firstInterval = bytes.getDouble();
    DoubleBuffer body = bytes.position(HEADER + length).asDoubleBuffer().get(times).get(readings);
    Recording recording = of(times, readings, null, firstInterval);
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(flat, HEADER, length))) {
      List<String> readingNames = read(in);
      double[] values = new double[times.length];
      for (String column : read(in)) {
        body.get(values);
        recording = recording.withColumn(column, values, read(in));
      }
      return readingNames.isEmpty() ? recording : recording.withReadingNames(readingNames);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static int rows(byte[] flat) {
    return ByteBuffer.wrap(flat).getInt();
  }
}
