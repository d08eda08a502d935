package org.wonham.formats.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;

/**
 * Finds the columns of durations. Parquet has no such type, so Arrow stores plain counts, and their
 * unit only in its own schema: a FlatBuffer in the footer.
 */
final class ArrowDurations {
  private static final int DURATION = 18;
  private static final int[] PER_SECOND = {1, 1000, 1_000_000, 1_000_000_000};

  // The numbers of fields in Arrow's tables Message, Schema, Field and Duration.
  private static final int HEADER = 2;
  private static final int FIELDS = 1;
  private static final int NAME = 0;
  private static final int KIND = 2;
  private static final int TYPE = 3;
  private static final int UNIT = 0;

  private final ByteBuffer bytes;

  private ArrowDurations(byte[] message) {
    bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The ticks in a second, by column. */
  static Map<String, Integer> perSecond(FileMetaData footer) {
    for (KeyValue entry :
        Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of())) {
      if (entry.getKey().equals("ARROW:schema")) {
        return new ArrowDurations(Base64.getDecoder().decode(entry.getValue())).read();
      }
    }
    return Map.of();
  }

  private Map<String, Integer> read() {
    // A length comes first, after a marker in all but old files.
    int message = follow(bytes.getInt(0) == -1 ? 8 : 4);
    int fields = follow(field(follow(field(message, HEADER)), FIELDS));
    Map<String, Integer> found = new HashMap<>();
    for (int k = 0; k < bytes.getInt(fields); k++) {
      int column = follow(fields + 4 + 4 * k);
      if (bytes.get(field(column, KIND)) == DURATION) {
        int name = follow(field(column, NAME));
        int unit = field(follow(field(column, TYPE)), UNIT);
        found.put(
            new String(bytes.array(), name + 4, bytes.getInt(name), UTF_8),
            PER_SECOND[unit < 0 ? 1 : bytes.getShort(unit)]);
      }
    }
    return found;
  }

  private int follow(int offset) {
    return offset + bytes.getInt(offset);
  }

  /** Where a table's field lies; -1 if it has its default. */
  private int field(int table, int number) {
    int directory = table - bytes.getInt(table);
    int entry = 4 + 2 * number;
    int offset = entry < bytes.getChar(directory) ? bytes.getChar(directory + entry) : 0;
    return offset == 0 ? -1 : table + offset;
  }
}
