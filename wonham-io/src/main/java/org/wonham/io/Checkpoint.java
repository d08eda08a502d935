package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.wonham.inference.Snapshot;
import org.wonham.io.internal.TextFile;
import org.wonham.io.internal.model.Node;
import org.wonham.io.internal.model.Scalars;
import org.wonham.io.internal.model.Yaml;

/**
 * The filters of a stream, saved so that it can go on after a stop. The file is versioned JSON,
 * whose {@code rows} says how many rows it holds. Immutable.
 */
public final class Checkpoint {
  private static final String VERSION_KEY = "wonham_checkpoint";
  private static final int VERSION = 1;
  private static final int MOST_BYTES = 1 << 30;

  private final List<Entry> entries;
  private final Map<String, Input> inputs;
  private final OptionalLong outputBytes;

  /** The learner's state in base 64; empty if there is none. */
  private final String learner;

  /**
   * Where one sequence stands.
   *
   * @param id the sequence's id; empty if the stream has only one
   * @param snapshot its filter
   * @param origin what its times count from, as in {@link Sequence.Position}
   * @param announced the name of the state last reported as a change; empty if none was
   */
  public record Entry(String id, Snapshot snapshot, String origin, String announced) {}

  /**
   * The rows that a sequence's filter was given.
   *
   * @param skipped how many of them it refused, which its snapshot does not count
   * @param digest a hash of their times and readings; empty if it is not known
   */
  public record Input(long skipped, OptionalLong digest) {
    /** Of an entry about which no more is known. */
    public static final Input UNKNOWN = new Input(0, OptionalLong.empty());
  }

  private Checkpoint(
      List<Entry> entries, Map<String, Input> inputs, OptionalLong outputBytes, String learner) {
    this.learner = learner;
    this.entries = List.copyOf(entries);
    this.inputs = Map.copyOf(inputs);
    this.outputBytes = outputBytes;
  }

  /**
   * {@return a checkpoint of some sequences}
   *
   * @param entries one for each sequence
   */
  public static Checkpoint of(List<Entry> entries) {
    return new Checkpoint(entries, Map.of(), OptionalLong.empty(), "");
  }

  /**
   * {@return this checkpoint, with what ties it to a feed's rows and to its answers}
   *
   * @param inputs by a sequence's id
   * @param outputBytes the length of the file of answers, if they go to one
   */
  public Checkpoint withFeed(Map<String, Input> inputs, OptionalLong outputBytes) {
    return new Checkpoint(entries, inputs, outputBytes, learner);
  }

  /**
   * {@return this checkpoint, with the learner that its filters share}
   *
   * @param state from {@link org.wonham.fit.Learner.State#toBytes()}
   */
  public Checkpoint withLearner(byte[] state) {
    return new Checkpoint(entries, inputs, outputBytes, Base64.getEncoder().encodeToString(state));
  }

  /**
   * {@return the state for {@link org.wonham.fit.Learner#resumed}, if the filters were learning}
   */
  public Optional<byte[]> learner() {
    return learner.isEmpty() ? Optional.empty() : Optional.of(Base64.getDecoder().decode(learner));
  }

  /**
   * {@return what is known of the rows that a sequence was given}
   *
   * @param id an entry's
   */
  public Input input(String id) {
    return inputs.getOrDefault(id, Input.UNKNOWN);
  }

  /** {@return how long the file of answers was when it held these rows' and no more, if known} */
  public OptionalLong outputBytes() {
    return outputBytes;
  }

  /**
   * {@return the checkpoint in a file}
   *
   * @param file what {@link #write} wrote
   * @throws InvalidFileException if it is not a checkpoint, is damaged, or is of a later version
   */
  public static Checkpoint read(Path file) {
    String text = TextFile.read(file, MOST_BYTES);
    int version;
    try {
      Node root = Yaml.parse(text, file.toString());
      version = root.require(VERSION_KEY).integer();
      if (version == VERSION) {
        return parse(root);
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidFileException(
          file
              + ": this is not a checkpoint, or it is damaged;"
              + " name another file, or delete it to start again",
          e);
    }
    throw new InvalidFileException(
        file
            + ": the checkpoint has format "
            + version
            + " and this Wonham reads format "
            + VERSION
            + "; use a later Wonham");
  }

  private static Checkpoint parse(Node root) {
    List<Entry> entries = new ArrayList<>();
    CRC32 crc = new CRC32();
    for (Node node : root.require("sequences").items()) {
      String filter = node.require("filter").text();
      Entry entry =
          new Entry(
              node.require("id").text(),
              Snapshot.fromBytes(Base64.getDecoder().decode(filter)),
              node.require("origin").text(),
              node.require("announced").text());
      add(crc, entry, filter);
      entries.add(entry);
    }
    Node learner = root.get("learner");
    Checkpoint checkpoint =
        new Checkpoint(
            entries, Map.of(), OptionalLong.empty(), learner == null ? "" : learner.text());
    crc.update(checkpoint.learner.getBytes(UTF_8));
    if ((long) root.require("crc32").number() != crc.getValue()
        || (long) root.require("rows").number() != checkpoint.rows()) {
      throw root.error("the checksum does not match");
    }
    Node feed = root.get("feed");
    return feed == null ? checkpoint : checkpoint.withFeed(feed);
  }

  private Checkpoint withFeed(Node feed) {
    List<Node> skipped = feed.require("skipped").items();
    List<Node> digests = feed.require("digests").items();
    Map<String, Input> read = new HashMap<>();
    for (int k = 0; k < Math.min(entries.size(), Math.min(skipped.size(), digests.size())); k++) {
      String digest = digests.get(k).text();
      read.put(
          entries.get(k).id(),
          new Input(
              (long) skipped.get(k).number(),
              digest.isEmpty()
                  ? OptionalLong.empty()
                  : OptionalLong.of(HexFormat.fromHexDigitsToLong(digest))));
    }
    Node bytes = feed.get("output_bytes");
    Checkpoint checkpoint =
        withFeed(
            read, bytes == null ? OptionalLong.empty() : OptionalLong.of((long) bytes.number()));
    if ((long) feed.require("crc32").number() != crc32(checkpoint.feedKeys())) {
      throw feed.error("the checksum does not match");
    }
    return checkpoint;
  }

  private String feedKeys() {
    StringJoiner skipped = new StringJoiner(", ", "\"skipped\": [", "], ");
    StringJoiner digests = new StringJoiner(", ", "\"digests\": [", "]");
    for (Entry entry : entries) {
      OptionalLong digest = input(entry.id()).digest();
      skipped.add(Long.toString(input(entry.id()).skipped()));
      digests.add(
          digest.isEmpty() ? "\"\"" : '"' + HexFormat.of().toHexDigits(digest.getAsLong()) + '"');
    }
    return (outputBytes.isEmpty() ? "" : "\"output_bytes\": " + outputBytes.getAsLong() + ", ")
        + skipped
        + digests;
  }

  private static long crc32(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return crc.getValue();
  }

  private static void add(CRC32 crc, Entry entry, String filter) {
    crc.update(
        String.join("\n", entry.id(), entry.origin(), entry.announced(), filter).getBytes(UTF_8));
  }

  /** {@return one entry for each sequence} */
  public List<Entry> entries() {
    return entries;
  }

  /** {@return the rows that the filters have taken, over all sequences} */
  public long rows() {
    return entries.stream().mapToLong(entry -> entry.snapshot().rows()).sum();
  }

  /**
   * Writes the checkpoint, whole or not at all.
   *
   * @param file where to write
   */
  public void write(Path file) {
    StringBuilder json = new StringBuilder();
    json.append("{\n  \"" + VERSION_KEY + "\": " + VERSION + ",\n  \"rows\": ").append(rows());
    json.append(",\n  \"sequences\": [");
    CRC32 crc = new CRC32();
    String separator = "\n";
    for (Entry entry : entries) {
      String filter = Base64.getEncoder().encodeToString(entry.snapshot().toBytes());
      add(crc, entry, filter);
      json.append(separator).append("    {\"id\": ").append(Scalars.quoted(entry.id()));
      json.append(", \"rows\": ").append(entry.snapshot().rows());
      json.append(", \"origin\": ").append(Scalars.quoted(entry.origin()));
      json.append(", \"announced\": ").append(Scalars.quoted(entry.announced()));
      json.append(", \"filter\": \"").append(filter).append("\"}");
      separator = ",\n";
    }
    json.append("\n  ],\n");
    // The learner is under the main checksum, so that a reader that does not know it refuses the
    // file.
    if (!learner.isEmpty()) {
      crc.update(learner.getBytes(UTF_8));
      json.append("  \"learner\": \"").append(learner).append("\",\n");
    }
    // The feed has a checksum of its own, so that a reader that does not know it can pass it over.
    if (!inputs.isEmpty() || outputBytes.isPresent()) {
      String keys = feedKeys();
      json.append("  \"feed\": {").append(keys).append(", \"crc32\": " + crc32(keys) + "},\n");
    }
    json.append("  \"crc32\": ").append(crc.getValue()).append("\n}\n");
    OutputFile.write(file, json.toString());
  }
}
