package org.wonham.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Pass;
import org.wonham.fit.Statistics;
import scala.Tuple2;

/**
 * A DataFrame's good sequences, sorted once and cached for the passes of a fit. They are dealt into
 * bundles by their ids alone, so a bundle's statistics have the same bits at any partitioning, and
 * short sequences share the cost of setting a model up.
 */
final class Fleet implements Pass, AutoCloseable {
  private static final long BUNDLE_ROWS = 1 << 16;
  private static final int BUNDLES_A_TASK = 64;
  private static final int MOST_ERRORS = 1000;

  /** The sample has about this many rows, unless its fewest sequences have more. */
  private static final long SAMPLE_ROWS = 100_000;

  private static final int FEWEST_SAMPLED = 32;

  private static final int ID = 0;
  private static final int ERROR = 1;
  private static final int BYTES = 2;
  private static final StructType SCREENED =
      new StructType().add("id", StringType).add("error", StringType).add("bytes", BinaryType);

  final long sequences;
  final long setAside;
  final List<String> errors;

  /** A few sequences from all over the data, on the driver. */
  final List<Recording> sample;

  private final JavaRDD<List<Tuple2<String, byte[]>>> bundles;

  Fleet(Dataset<?> data, Columns columns, FitPlan plan) {
    RowLayout layout = columns.layout;
    JavaRDD<Row> screened =
        Groups.map(data, columns, Encoders.row(SCREENED), rows -> screen(rows, layout, plan))
            .javaRDD()
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      long[] counts = screened.aggregate(new long[3], Fleet::count, Fleet::add);
      sequences = counts[0];
      setAside = counts[2];
      errors =
          setAside == 0
              ? List.of()
              : screened
                  .filter(row -> !row.isNullAt(ERROR))
                  .map(row -> "id " + row.getString(ID) + ": " + row.getString(ERROR))
                  .takeOrdered(MOST_ERRORS);
      if (sequences == 0) {
        throw new IllegalArgumentException(
            errors.isEmpty()
                ? "there are no rows to fit"
                : "every sequence is bad, such as " + errors.get(0));
      }
      JavaPairRDD<String, byte[]> good =
          screened
              .filter(row -> row.isNullAt(ERROR))
              .mapToPair(row -> new Tuple2<>(row.getString(ID), (byte[]) row.get(BYTES)));
      sample = sample(good, sequences, counts[1]);
      bundles = bundle(good, counts[1]).persist(StorageLevel.MEMORY_AND_DISK());
      // Fills the cache while its source is still cached.
      bundles.count();
    } finally {
      screened.unpersist(false);
    }
  }

  private static Iterator<Row> screen(Iterator<Row> group, RowLayout layout, FitPlan plan) {
    List<Row> rows = Groups.rest(group);
    String id = RowLayout.text(rows.get(0).get(RowLayout.ID));
    try {
      Recording recording = layout.recording(rows);
      plan.screen(recording);
      return List.of(RowFactory.create(id, null, FlatRecordings.toBytes(recording))).iterator();
    } catch (InvalidReadingException fault) {
      String error = layout.setAside(rows.get((int) fault.row()), fault);
      return List.of(RowFactory.create(id, error, null)).iterator();
    }
  }

  /** Counts good sequences, their rows, and bad sequences. */
  private static long[] count(long[] counts, Row row) {
    return add(
        counts,
        row.isNullAt(ERROR)
            ? new long[] {1, FlatRecordings.rows((byte[]) row.get(BYTES)), 0}
            : new long[] {0, 0, 1});
  }

  private static long[] add(long[] a, long[] b) {
    return new long[] {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }

  private static long hash(String id) {
    UUID digest = UUID.nameUUIDFromBytes(id.getBytes(UTF_8));
    return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
  }

  private static List<Recording> sample(
      JavaPairRDD<String, byte[]> good, long sequences, long rows) {
    double wanted = Math.max(FEWEST_SAMPLED, Math.ceil((double) SAMPLE_ROWS * sequences / rows));
    int count = (int) Math.min((double) sequences, wanted);
    long limit = good.keys().map(Fleet::hash).takeOrdered(count).get(count - 1);
    List<Tuple2<String, byte[]>> chosen =
        new ArrayList<>(
            good.filter(pair -> hash(pair._1()) <= limit).mapValues(Fleet::head).collect());
    chosen.sort(Comparator.comparing(Tuple2::_1));
    return recordings(chosen);
  }

  private static byte[] head(byte[] flat) {
    return FlatRecordings.rows(flat) <= SAMPLE_ROWS
        ? flat
        : FlatRecordings.toBytes(FlatRecordings.fromBytes(flat).slice(0, (int) SAMPLE_ROWS));
  }

  private static JavaRDD<List<Tuple2<String, byte[]>>> bundle(
      JavaPairRDD<String, byte[]> good, long rows) {
    int count = Math.toIntExact(1 + rows / BUNDLE_ROWS);
    int tasks = Math.max(good.context().defaultParallelism(), count / BUNDLES_A_TASK);
    return good.groupBy(pair -> Math.floorMod(hash(pair._1()), count), Math.min(count, tasks))
        .map(
            group -> {
              List<Tuple2<String, byte[]>> bundle = new ArrayList<>();
              group._2().forEach(bundle::add);
              bundle.sort(Comparator.comparing(Tuple2::_1));
              return bundle;
            });
  }

  private static List<Recording> recordings(List<Tuple2<String, byte[]>> bundle) {
    return bundle.stream().map(pair -> FlatRecordings.fromBytes(pair._2())).toList();
  }

  @Override
  public Statistics over(Model model) {
    PortableModel portable = PortableModel.of(model);
    return bundles
        .treeAggregate(
            new FleetTotals(),
            (tally, bundle) -> OneCore.call(() -> tally(tally, portable.model(), bundle)),
            FleetTotals::merge)
        .statistics();
  }

  private static FleetTotals tally(
      FleetTotals tally, Model model, List<Tuple2<String, byte[]>> bundle) {
    List<Recording> recordings = recordings(bundle);
    try {
      return tally.add(Statistics.of(model, recordings).toArray());
    } catch (InvalidReadingException fault) {
      return tally.fail("id " + bundle.get(fault.sequence())._1() + ": " + fault.getMessage());
    }
  }

  @Override
  public void close() {
    bundles.unpersist(false);
  }
}
