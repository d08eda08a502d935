package org.wonham.io.internal.format.axon;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.table.Settings;

/** The samples of an ABF file, sweep after sweep, with times in seconds from each one's start. */
public final class AbfRows implements RowSource {
  private static final int BLOCK_SAMPLES = 8192;

  private final Input input;
  private final RandomAccessFile file;
  private final AbfHeader header;
  private final int[] channels;
  private final int frameBytes;
  private final ByteBuffer block;
  private final Row row = new Row();
  private int sweep;
  private long inSweep;
  private long done;

  private AbfRows(Input input, RandomAccessFile file, AbfHeader header, int[] channels) {
    this.input = input;
    this.file = file;
    this.header = header;
    this.channels = channels;
    frameBytes = header.gains.length * (header.floats ? 4 : 2);
    block = ByteBuffer.allocate(BLOCK_SAMPLES * frameBytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static InputTable table(Input input, Settings settings) throws IOException {
    InputName source = input.source().part("", "sample");
    RandomAccessFile file = new RandomAccessFile(input.asFile().toFile(), "r");
    try {
      AbfHeader header = new AbfHeader(file, source);
      Channels channels = new Channels(header.names, settings, source);
      file.seek(header.dataStart);
      return channels.table(
          new AbfRows(input, file, header, channels.chosen), "Time (s)", header.sweeps);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    if (done == header.samples) {
      return null;
    }
    while (inSweep == header.length(sweep)) {
      sweep++;
      inSweep = 0;
    }
    int frame = (int) (done % BLOCK_SAMPLES) * frameBytes;
    if (frame == 0) {
      int count = (int) Math.min(BLOCK_SAMPLES, header.samples - done);
      file.readFully(block.array(), 0, count * frameBytes);
    }
    row.clear();
    row.addInteger(sweep + 1L);
    row.addBinary((double) inSweep++ * header.microseconds / 1e6, false);
    for (int channel : channels) {
      row.addBinary(
          header.floats
              ? block.getFloat(frame + 4 * channel)
              : block.getShort(frame + 2 * channel) * header.gains[channel]
                  + header.offsets[channel],
          false);
    }
    row.line = ++done;
    return row;
  }

  @Override
  public void close() throws IOException {
    file.close();
    input.close();
  }
}
