package org.wonham.io.internal.format.axon;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.List;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;

/** What an Axon Binary File says about its samples, checked against itself and the file's size. */
final class AbfHeader {
  // Modes of operation.
  private static final int VARIABLE_LENGTH = 1;
  private static final int GAP_FREE = 3;

  final List<String> names;

  /** A stored integer times its channel's gain, plus its offset, is the reading. */
  final double[] gains;

  final double[] offsets;
  final boolean floats;
  final double microseconds;
  final long dataStart;

  /** Samples of each channel in the whole file. */
  final long samples;

  final int sweeps;

  private final long evenLength;
  private ByteBuffer synch = ByteBuffer.allocate(0);

  AbfHeader(RandomAccessFile file, InputName source) throws IOException {
    AbfLayout layout = new AbfLayout(file, source);
    names = layout.channels.stream().map(AbfLayout.Channel::name).toList();
    gains = layout.channels.stream().mapToDouble(AbfLayout.Channel::gain).toArray();
    offsets = layout.channels.stream().mapToDouble(AbfLayout.Channel::offset).toArray();
    floats = layout.floats;
    microseconds = layout.microseconds;
    dataStart = layout.dataStart;
    samples = layout.samples / gains.length;
    layout.require(microseconds > 0 && Double.isFinite(microseconds) && dataStart > 0);
    layout.require(samples > 0 && layout.samples <= (file.length() - dataStart) / (floats ? 4 : 2));
    evenLength = layout.mode == GAP_FREE ? samples : layout.samplesPerSweep / gains.length;
    if (layout.mode == VARIABLE_LENGTH) {
      layout.require(layout.synchCount > 0 && layout.synchCount <= Limits.LINE_BYTES / 8);
      sweeps = (int) layout.synchCount;
      synch = layout.read(layout.synchStart, 8L * sweeps);
      long total = 0;
      for (int sweep = 0; sweep < sweeps; sweep++) {
        layout.require(length(sweep) >= 0);
        total += length(sweep);
      }
      layout.require(total == samples);
    } else {
      layout.require(evenLength > 0 && samples / evenLength < Integer.MAX_VALUE);
      sweeps = (int) ((samples + evenLength - 1) / evenLength);
    }
  }

  /** The samples of each channel in a sweep; an interrupted last sweep has fewer. */
  long length(int sweep) {
    return synch.capacity() == 0 ? evenLength : synch.getInt(8 * sweep + 4) / gains.length;
  }
}
