package org.wonham.io.internal.format.axon;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;

/**
 * What the two versions of an Axon Binary File's header have in common. Both are little-endian, and
 * place their parts in blocks of 512 bytes.
 */
final class AbfLayout {
  private static final int BLOCK = 512;
  private static final int MOST_CHANNELS = 16;

  /** A stored integer times the gain, plus the offset, is the reading. */
  record Channel(String name, double gain, double offset) {}

  final List<Channel> channels = new ArrayList<>();
  int mode;
  boolean floats;

  /** From one sample of a channel to its next. */
  double microseconds;

  long dataStart;

  // These two count the samples of all channels.
  long samples;
  long samplesPerSweep;

  // The table of each sweep's start and length.
  long synchStart;
  long synchCount;

  private final RandomAccessFile file;
  private final InputName source;

  AbfLayout(RandomAccessFile file, InputName source) throws IOException {
    this.file = file;
    this.source = source;
    if (read(0, 4).get(3) == '2') {
      readVersion2();
    } else {
      readVersion1();
    }
  }

  /** One record with every field at a fixed place, in which channels go by their sockets. */
  private void readVersion1() throws IOException {
    ByteBuffer head = read(0, 4 * BLOCK);
    int count = head.getShort(120);
    require(count >= 1 && count <= MOST_CHANNELS && head.getShort(38) == 0); // IEEE numbers
    mode = head.getShort(8);
    floats = head.getShort(100) == 1;
    samples = head.getInt(10);
    samplesPerSweep = head.getInt(138);
    int ignored = head.getShort(14);
    dataStart = start(head, 40) + (long) ignored * (floats ? 4 : 2);
    synchStart = start(head, 92);
    synchCount = head.getInt(96);
    microseconds = count * typed(head.getFloat(122));
    float secondInterval = head.getFloat(126);
    if (mode == 5 && secondInterval != 0 && secondInterval != head.getFloat(122)) {
      throw source.error(
          "changes its sampling rate within a sweep; export it from Clampfit as ATF");
    }
    // Version 1.6 lengthened the header, and gave each channel a telegraph.
    ByteBuffer telegraphs =
        head.getFloat(4) > 1.595 && dataStart >= 10 * BLOCK ? read(4512, 128) : null;
    for (int i = 0; i < count; i++) {
      int socket = head.getShort(410 + 2 * i);
      require(socket >= 0 && socket < MOST_CHANNELS);
      boolean telegraphed =
          telegraphs != null
              ? telegraphs.getShort(2 * socket) != 0
              : head.getShort(262) != 0 && head.getShort(264) == socket;
      double telegraph =
          !telegraphed
              ? 1
              : telegraphs != null ? telegraphs.getFloat(64 + 4 * socket) : head.getFloat(268);
      double programmable = head.getFloat(730 + 4 * socket);
      double instrument = head.getFloat(922 + 4 * socket);
      double signal = head.getFloat(1050 + 4 * socket);
      double voltsPerCount = head.getFloat(244) / (double) head.getInt(252);
      addChannel(
          text(head, 442 + 10 * socket, 10),
          text(head, 602 + 8 * socket, 8),
          voltsPerCount / (instrument * signal * programmable * telegraph),
          (double) head.getFloat(986 + 4 * socket) - head.getFloat(1114 + 4 * socket));
    }
  }

  /** A map of sections: for each, its first block, the size of an entry, and their number. */
  private void readVersion2() throws IOException {
    ByteBuffer map = read(0, BLOCK);
    int adcSection = 92;
    int stringsSection = 220;
    int dataSection = 236;
    int synchSection = 316;
    ByteBuffer protocol = read(start(map, 76), BLOCK);
    long count = map.getLong(adcSection + 8);
    mode = protocol.getShort(0);
    floats = map.getShort(30) == 1;
    require(count >= 1 && count <= MOST_CHANNELS && protocol.get(6) == 0); // not compressed
    require(map.getInt(dataSection + 4) == (floats ? 4 : 2));
    microseconds = typed(protocol.getFloat(2));
    samplesPerSweep = protocol.getInt(22);
    dataStart = start(map, dataSection);
    samples = map.getLong(dataSection + 8);
    synchStart = start(map, synchSection);
    synchCount = map.getLong(synchSection + 8);
    byte[] bytes = read(start(map, stringsSection), map.getInt(stringsSection + 4)).array();
    String[] strings =
        Text.decode(bytes, Math.min(44, bytes.length), bytes.length).split("\0", 4096);
    for (int i = 0; i < count; i++) {
      ByteBuffer adc = read(start(map, adcSection) + (long) i * map.getInt(adcSection + 4), 82);
      double telegraph = adc.getShort(2) == 0 ? 1 : adc.getFloat(6);
      double programmable = adc.getFloat(28);
      double instrument = adc.getFloat(40);
      double signal = adc.getFloat(48);
      double voltsPerCount = protocol.getFloat(110) / (double) protocol.getInt(118);
      addChannel(
          string(strings, adc.getInt(74)),
          string(strings, adc.getInt(78)),
          voltsPerCount / (instrument * signal * programmable * telegraph),
          (double) adc.getFloat(44) - adc.getFloat(52));
    }
  }

  private void addChannel(String name, String unit, double gain, double offset) {
    require(floats || (Double.isFinite(gain + offset) && gain != 0));
    String signal = name.isEmpty() ? "channel " + (channels.size() + 1) : name;
    channels.add(new Channel(Channels.name(signal, unit), gain, offset));
  }

  /** An interval was typed in decimal, and its shortest spelling recovers that. */
  private static double typed(float interval) {
    return Double.parseDouble(Float.toString(interval));
  }

  private static String text(ByteBuffer head, int at, int length) {
    byte[] bytes = new byte[length];
    head.get(at, bytes);
    return Text.tidy(Text.decode(bytes, 0, length).split("\0", -1)[0]);
  }

  private static String string(String[] strings, int numberFromOne) {
    return numberFromOne < 1 || numberFromOne > strings.length
        ? ""
        : Text.tidy(strings[numberFromOne - 1]);
  }

  private static long start(ByteBuffer head, int at) {
    return BLOCK * Integer.toUnsignedLong(head.getInt(at));
  }

  ByteBuffer read(long position, long length) throws IOException {
    require(
        position >= 0
            && length >= 0
            && length <= Limits.LINE_BYTES
            && position + length <= file.length());
    byte[] bytes = new byte[(int) length];
    file.seek(position);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  void require(boolean holds) {
    if (!holds) {
      throw source.error(
          "this ABF file is damaged, cut short or holds no samples; copy it again, or export it"
              + " from Clampfit as ATF");
    }
  }
}
