package org.wonham.formats.internal.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.wonham.io.internal.array.Element;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.Text;
import org.wonham.io.internal.text.TimeText;

/** Turns Parquet's values into cells, by their logical type or the older converted one. */
final class ParquetCells {
  private static final long JULIAN_1970 = 2_440_588;
  private static final int MOST_DECIMALS = 400;
  private static final Element HALF = Element.real(2, ByteOrder.LITTLE_ENDIAN);

  private ParquetCells() {}

  static BiConsumer<ColumnReader, Row> of(SchemaElement field) {
    LogicalType logical = logical(field);
    String converted = converted(field);
    Type type = field.getType();
    if (logical.isSetDECIMAL() || converted.equals("DECIMAL")) {
      int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : field.getScale();
      Guard.require(scale >= -MOST_DECIMALS && scale <= MOST_DECIMALS, "a decimal's scale");
      return (reader, row) ->
          row.add(new BigDecimal(unscaled(reader, type), scale).toPlainString());
    }
    if (logical.isSetDATE() || converted.equals("DATE")) {
      return (reader, row) -> row.add(TimeText.day(reader.getInteger()));
    }
    int byName = converted.endsWith("MILLIS") ? 1000 : 1_000_000;
    if (logical.isSetTIMESTAMP() || converted.startsWith("TIMESTAMP_")) {
      boolean known = logical.isSetTIMESTAMP();
      int perSecond = known ? perSecond(logical.getTIMESTAMP().getUnit()) : byName;
      String zone = !known || logical.getTIMESTAMP().isIsAdjustedToUTC() ? "Z" : "";
      return (reader, row) -> row.add(TimeText.instant(reader.getLong(), perSecond) + zone);
    }
    if (logical.isSetTIME() || converted.startsWith("TIME_")) {
      int perSecond = logical.isSetTIME() ? perSecond(logical.getTIME().getUnit()) : byName;
      return (reader, row) -> row.add(TimeText.timeOfDay(whole(reader, type), perSecond));
    }
    if (logical.isSetFLOAT16()) {
      return (reader, row) -> HALF.read(ByteBuffer.wrap(reader.getBinary().getBytes()), 0, row);
    }
    if (logical.isSetINTEGER()
        ? !logical.getINTEGER().isIsSigned()
        : converted.startsWith("UINT")) {
      long mask = type == Type.INT32 ? 0xffffffffL : -1;
      return (reader, row) -> row.addUnsigned(whole(reader, type) & mask);
    }
    return switch (type) {
      case BOOLEAN -> (reader, row) -> row.addInteger(reader.getBoolean() ? 1 : 0);
      case INT32, INT64 -> (reader, row) -> row.addInteger(whole(reader, type));
      case FLOAT -> (reader, row) -> row.addBinary(reader.getFloat(), true);
      case DOUBLE -> (reader, row) -> row.addBinary(reader.getDouble(), false);
      case INT96 -> (reader, row) -> row.add(julian(reader.getBinary().getBytes()));
      default ->
          logical.isSetUUID()
              ? (reader, row) -> row.add(uuid(ByteBuffer.wrap(reader.getBinary().getBytes())))
              : (reader, row) -> row.add(text(reader.getBinary().getBytes()));
    };
  }

  /** Whether a column holds plain whole numbers. */
  static boolean isWhole(SchemaElement field) {
    return (field.getType() == Type.INT32 || field.getType() == Type.INT64)
        && (!logical(field).isSet() || logical(field).isSetINTEGER())
        && (converted(field).isEmpty() || converted(field).contains("INT_"));
  }

  private static LogicalType logical(SchemaElement field) {
    return field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
  }

  private static String converted(SchemaElement field) {
    ConvertedType type = field.getConverted_type();
    return type == null ? "" : type.name();
  }

  private static int perSecond(TimeUnit unit) {
    return unit.isSetMILLIS() ? 1000 : unit.isSetMICROS() ? 1_000_000 : 1_000_000_000;
  }

  private static long whole(ColumnReader reader, Type type) {
    return type == Type.INT32 ? reader.getInteger() : reader.getLong();
  }

  private static BigInteger unscaled(ColumnReader reader, Type type) {
    if (type == Type.INT32 || type == Type.INT64) {
      return BigInteger.valueOf(whole(reader, type));
    }
    Guard.require(reader.getBinary().length() <= MOST_DECIMALS, "a decimal's length");
    return new BigInteger(reader.getBinary().getBytes());
  }

  /** The time stamps of Spark and Impala: nanoseconds of a day, and then its Julian number. */
  private static String julian(byte[] bytes) {
    ByteBuffer stamp = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return TimeText.day(stamp.getInt(8) - JULIAN_1970)
        + "T"
        + TimeText.timeOfDay(stamp.getLong(0), 1_000_000_000);
  }

  private static String uuid(ByteBuffer bytes) {
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  private static String text(byte[] bytes) {
    return Text.decode(bytes, 0, bytes.length).trim();
  }
}
