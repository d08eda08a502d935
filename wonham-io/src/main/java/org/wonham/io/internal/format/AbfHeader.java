package org.wonham.io.internal.format;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;

/**
 * What an Axon Binary File of version 2 says about its samples. The file is little-endian, and
 * begins with a map of its sections: for each, its first 512-byte block, entry size and entry
 * count.
 */
final class AbfHeader {
  private static final int BLOCK = 512;
  private static final int MOST_CHANNELS = 16;

  // Offsets in the first block.
  private static final int DATA_FORMAT = 30;
  private static final int PROTOCOL_SECTION = 76;
  private static final int ADC_SECTION = 92;
  private static final int STRINGS_SECTION = 220;
  private static final int DATA_SECTION = 236;
  private static final int SYNCH_SECTION = 316;

  // Offsets in the protocol, and its modes of operation.
  private static final int INTERVAL = 2;
  private static final int COMPRESSED = 6;
  private static final int SAMPLES_PER_SWEEP = 22;
  private static final int ADC_RANGE = 110;
  private static final int ADC_RESOLUTION = 118;
  private static final int VARIABLE_LENGTH = 1;
  private static final int GAP_FREE = 3;

  // Offsets in a channel's entry.
  private static final int TELEGRAPHED = 2;
  private static final int TELEGRAPH_GAIN = 6;
  private static final int PROGRAMMABLE_GAIN = 28;
  private static final int INSTRUMENT_SCALE = 40;
  private static final int INSTRUMENT_OFFSET = 44;
  private static final int SIGNAL_GAIN = 48;
  private static final int SIGNAL_OFFSET = 52;
  private static final int NAME = 74;
  private static final int UNIT = 78;

  private static final int STRINGS_START = 44;

  final List<String> names = new ArrayList<>();

  /** A stored integer times its channel's gain, plus its offset, is the reading. */
  final double[] gains;

  final double[] offsets;
  final boolean floats;
  final double microseconds;
  final long dataStart;

  /** Samples of each channel in the whole file. */
  final long samples;

  final int sweeps;

  private final RandomAccessFile file;
  private final InputName source;
  private final ByteBuffer map;
  private final long evenLength;
  private ByteBuffer synch = ByteBuffer.allocate(0);

  AbfHeader(RandomAccessFile file, InputName source) throws IOException {
    this.file = file;
    this.source = source;
    map = read(0, BLOCK);
    ByteBuffer protocol = read(start(PROTOCOL_SECTION), BLOCK);
    floats = map.getShort(DATA_FORMAT) == 1;
    // The interval was typed in decimal, and its shortest spelling recovers that.
    microseconds = Double.parseDouble(Float.toString(protocol.getFloat(INTERVAL)));
    long channels = count(ADC_SECTION);
    int sampleBytes = floats ? 4 : 2;
    dataStart = start(DATA_SECTION);
    require(channels >= 1 && channels <= MOST_CHANNELS && protocol.get(COMPRESSED) == 0);
    require(microseconds > 0 && Double.isFinite(microseconds) && size(DATA_SECTION) == sampleBytes);
    require(count(DATA_SECTION) > 0);
    require(count(DATA_SECTION) <= (file.length() - dataStart) / sampleBytes);
    samples = count(DATA_SECTION) / channels;
    gains = new double[(int) channels];
    offsets = new double[gains.length];
    readChannels(protocol.getFloat(ADC_RANGE) / (double) protocol.getInt(ADC_RESOLUTION));

    int mode = protocol.getShort(0);
    evenLength = mode == GAP_FREE ? samples : protocol.getInt(SAMPLES_PER_SWEEP) / channels;
    if (mode == VARIABLE_LENGTH) {
      require(count(SYNCH_SECTION) > 0 && count(SYNCH_SECTION) <= Limits.LINE_BYTES / 8);
      sweeps = (int) count(SYNCH_SECTION);
      synch = read(start(SYNCH_SECTION), 8L * sweeps);
      long total = 0;
      for (int sweep = 0; sweep < sweeps; sweep++) {
        require(length(sweep) >= 0);
        total += length(sweep);
      }
      require(total == samples);
    } else {
      require(evenLength > 0 && samples / evenLength < Integer.MAX_VALUE);
      sweeps = (int) ((samples + evenLength - 1) / evenLength);
    }
  }

  /** The samples of each channel in a sweep; an interrupted last sweep has fewer. */
  long length(int sweep) {
    return synch.capacity() == 0 ? evenLength : synch.getInt(8 * sweep + 4) / gains.length;
  }

  private void readChannels(double voltsPerCount) throws IOException {
    byte[] bytes = read(start(STRINGS_SECTION), size(STRINGS_SECTION)).array();
    String[] strings =
        Text.decode(bytes, Math.min(STRINGS_START, bytes.length), bytes.length).split("\0", 4096);
    for (int i = 0; i < gains.length; i++) {
      ByteBuffer adc = read(start(ADC_SECTION) + i * size(ADC_SECTION), UNIT + 4);
      double voltsPerUnit =
          (double) adc.getFloat(INSTRUMENT_SCALE)
              * adc.getFloat(SIGNAL_GAIN)
              * adc.getFloat(PROGRAMMABLE_GAIN)
              * (adc.getShort(TELEGRAPHED) == 0 ? 1 : adc.getFloat(TELEGRAPH_GAIN));
      gains[i] = voltsPerCount / voltsPerUnit;
      offsets[i] = (double) adc.getFloat(INSTRUMENT_OFFSET) - adc.getFloat(SIGNAL_OFFSET);
      require(floats || (Double.isFinite(gains[i] + offsets[i]) && gains[i] != 0));
      String name = string(strings, adc.getInt(NAME));
      names.add(
          Channels.name(
              name.isEmpty() ? "channel " + (i + 1) : name, string(strings, adc.getInt(UNIT))));
    }
  }

  private static String string(String[] strings, int numberFromOne) {
    return numberFromOne < 1 || numberFromOne > strings.length
        ? ""
        : Text.tidy(strings[numberFromOne - 1]);
  }

  private long start(int section) {
    return BLOCK * Integer.toUnsignedLong(map.getInt(section));
  }

  private long size(int section) {
    return Integer.toUnsignedLong(map.getInt(section + 4));
  }

  private long count(int section) {
    return map.getLong(section + 8);
  }

  private ByteBuffer read(long position, long length) throws IOException {
    require(length <= Limits.LINE_BYTES && position + length <= file.length());
    byte[] bytes = new byte[(int) length];
    file.seek(position);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void require(boolean holds) {
    if (!holds) {
      throw damaged();
    }
  }

  private InvalidFileException damaged() {
    return source.error(
        "this ABF file is damaged, cut short or holds no samples; copy it again, or export it from"
            + " Clampfit as ATF");
  }
}
