package org.wonham.internal.engine;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.wonham.inference.Snapshot;
import org.wonham.internal.engine.pass.ForwardState;
import org.wonham.internal.engine.step.Cursor;

/**
 * A snapshot as its bytes. Format 1, big-endian: the mark "WNHM", the version (int), the model's
 * fingerprint (32 bytes), the cursor (a long, 7 doubles and a long), the likelihood's factor and
 * log scale, the number of states (int), flags (int), the belief, its logarithms if flag 1 is set,
 * the belief at the last row if flag 2 is set, what the model's terms keep of the last rows (the
 * flags above the eighth bit count those numbers), and the CRC-32 of all that (int).
 */
public final class StoredSnapshot implements Snapshot {
  private static final int MARK = 0x574e484d;
  private static final int VERSION = 1;
  private static final int HAS_LOGS = 1;
  private static final int HELD = 2;
  private static final int COLUMNS_SHIFT = 8;

  private static final int FINGERPRINT_AT = 8;
  private static final int CURSOR_AT = FINGERPRINT_AT + 32;
  private static final int STATES_AT = CURSOR_AT + Cursor.BYTES + 2 * Double.BYTES;
  private static final int BELIEF_AT = STATES_AT + 8;

  private final byte[] bytes;

  private StoredSnapshot(byte[] bytes) {
    this.bytes = bytes;
  }

  static StoredSnapshot of(byte[] fingerprint, ForwardState progress, double[] shown) {
    boolean held = !Arrays.equals(shown, progress.belief);
    int flags = (progress.hasLogs ? HAS_LOGS : 0) | (held ? HELD : 0);
    flags |= progress.cursor.memory.length << COLUMNS_SHIFT;
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(length(shown.length, flags)));
    out.putInt(MARK).putInt(VERSION).put(fingerprint);
    progress.cursor.write(out);
    out.putDouble(progress.factor).putDouble(progress.logScale).putInt(shown.length).putInt(flags);
    var numbers = out.asDoubleBuffer().put(progress.belief);
    if (progress.hasLogs) {
      numbers.put(progress.logs);
    }
    if (held) {
      numbers.put(shown);
    }
    numbers.put(progress.cursor.memory);
    out.putInt(out.capacity() - Integer.BYTES, checksum(out.array()));
    return new StoredSnapshot(out.array());
  }

  /** Checks some bytes, and takes them over. */
  public static Snapshot parse(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < FINGERPRINT_AT || in.getInt(0) != MARK) {
      throw new IllegalArgumentException("this is not a snapshot of a filter");
    }
    if (in.getInt(4) > VERSION) {
      throw new IllegalArgumentException(
          "the snapshot is in format " + in.getInt(4) + "; open it with a later release of Wonham");
    }
    if (bytes.length < BELIEF_AT
        || bytes.length != length(in.getInt(STATES_AT), in.getInt(STATES_AT + 4))
        || in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      throw new IllegalArgumentException(
          "the snapshot is damaged or cut short; use an earlier one, or filter from the start");
    }
    return new StoredSnapshot(bytes);
  }

  private static long length(int states, int flags) {
    long beliefs = 1L + Integer.bitCount(flags & (HAS_LOGS | HELD));
    return BELIEF_AT
        + (beliefs * states + (flags >>> COLUMNS_SHIFT)) * Double.BYTES
        + Integer.BYTES;
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  void restore(byte[] fingerprint, ForwardState progress, double[] shown) {
    if (!Arrays.equals(fingerprint, 0, fingerprint.length, bytes, FINGERPRINT_AT, CURSOR_AT)) {
      throw new IllegalArgumentException(
          "the snapshot is of another model; use the model that made it, or filter from the start");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(CURSOR_AT);
    progress.cursor.read(in);
    progress.factor = in.getDouble();
    progress.logScale = in.getDouble();
    int flags = in.getInt(STATES_AT + 4);
    var numbers = in.position(BELIEF_AT).asDoubleBuffer().get(progress.belief);
    if ((flags & HAS_LOGS) != 0) {
      double[] logs = new double[shown.length];
      numbers.get(logs);
      progress.setLogs(logs);
    }
    if ((flags & HELD) != 0) {
      numbers.get(shown);
    } else {
      System.arraycopy(progress.belief, 0, shown, 0, shown.length);
    }
    numbers.get(progress.cursor.memory);
  }

  @Override
  public byte[] toBytes() {
    return bytes.clone();
  }

  @Override
  public long rows() {
    return ByteBuffer.wrap(bytes).getLong(CURSOR_AT);
  }

  @Override
  public String toString() {
    return "Snapshot after " + rows() + " rows";
  }
}
