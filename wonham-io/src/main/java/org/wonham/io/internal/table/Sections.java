package org.wonham.io.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/**
 * One block of a text that is divided by lines such as [Data]: the block that is most like a table.
 * Lines above it become blank, so that the others keep their numbers.
 */
public final class Sections extends BlockStream {
  /** Rows of numbers that settle the choice. */
  private static final int CONCLUSIVE = 1000;

  private static final class Block {
    final String name;
    final long linesAbove;
    final ByteArrayOutputStream text = new ByteArrayOutputStream();
    double score;
    int rows;
    boolean hasNumbers;

    Block(String name, long linesAbove) {
      this.name = name;
      this.linesAbove = linesAbove;
    }

    /** Counts a line by the share of its words that start like numbers. */
    void weigh(String line) {
      if (line.isBlank() || line.contains("=") || line.contains(": ") || isRemark(line)) {
        return;
      }
      String[] words = line.trim().split("[\\s,;|\"]+");
      long numbers = Arrays.stream(words).filter(Block::startsLikeANumber).count();
      score += 0.01 + (double) numbers / Math.max(1, words.length);
      rows += 2 * numbers > words.length ? 1 : 0;
      hasNumbers |= numbers > 0;
    }

    private static boolean startsLikeANumber(String word) {
      return !word.isEmpty() && "0123456789+-.".indexOf(word.charAt(0)) >= 0;
    }
  }

  private final Input input;
  private final InputStream in;
  private final InputName source;
  private final List<Block> blocks = new ArrayList<>();
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final Block chosen;
  private Block current = new Block("", 0);
  private long lines;
  private boolean afterReturn;
  private byte[] ready;
  private int at;
  private long blanks;

  private Sections(Input input, Settings settings) throws IOException {
    this.input = input;
    this.in = new BufferedInputStream(input);
    this.source = input.source();
    blocks.add(current);
    chosen = settings.sheet == null ? likeliest() : named(settings.sheet);
    blanks = chosen.linesAbove;
    ready = chosen.text.toByteArray();
    if (settings.sheet != null) {
      // A heading may be the name of a lone column, but not one that was asked for as a section.
      ready = new byte[] {'\n'};
      blocks.clear();
    }
  }

  /** The block that holds the table. */
  public static Input table(Input text, Settings settings) throws IOException {
    return text.over(new Sections(text, settings));
  }

  private Block likeliest() throws IOException {
    for (long held = 0; held < Limits.LINE_BYTES && current.score < CONCLUSIVE; ) {
      boolean wouldWait = !hasLine();
      if ((wouldWait && current.hasNumbers) || !advance()) {
        break;
      }
      held += 16 + line.size();
      line.writeTo(current.text);
    }
    return Collections.max(blocks, Comparator.comparingDouble(block -> block.score));
  }

  private Block named(String wanted) throws IOException {
    while (advance()) {
      if (!ColumnName.find(List.of(current.name), wanted).isEmpty()) {
        line.writeTo(current.text);
        return current;
      }
    }
    throw source.error(
        "has no section " + Text.quote(wanted) + "; give --sheet one of " + names(blocks));
  }

  /** Reads a line, and starts a block if it is a heading; false at the end. */
  private boolean advance() throws IOException {
    line.reset();
    int next = in.read();
    next = afterReturn && next == '\n' ? in.read() : next;
    for (; next >= 0 && next != '\n' && next != '\r'; next = in.read()) {
      if (line.size() == Limits.LINE_BYTES) {
        throw source.error(
            lines + 1,
            "the line is longer than the limit of "
                + (Limits.LINE_BYTES >> 20)
                + " MB; put one row on each line");
      }
      line.write(next);
    }
    afterReturn = next == '\r';
    String text = line.toString(UTF_8);
    String heading = Headings.of(text);
    if (heading != null) {
      current = new Block(heading, lines);
      if (blocks.size() < Limits.COLUMNS) {
        blocks.add(current);
      }
    } else if (current.score < CONCLUSIVE) {
      current.weigh(text);
    }
    if (next >= 0) {
      line.write('\n');
    }
    lines++;
    return line.size() > 0;
  }

  private static boolean isRemark(String line) {
    return line.startsWith("#") || line.startsWith(";");
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (blanks > 0) {
      int count = (int) Math.min(length, blanks);
      Arrays.fill(into, offset, offset + count, (byte) '\n');
      blanks -= count;
      return count;
    }
    while (at == ready.length) {
      if (!current.equals(chosen) || !advance() || !current.equals(chosen)) {
        noteOthers();
        return -1;
      }
      ready = line.toByteArray();
      at = 0;
    }
    int count = Math.min(length, ready.length - at);
    System.arraycopy(ready, at, into, offset, count);
    at += count;
    return count;
  }

  private void noteOthers() throws IOException {
    if (!blocks.contains(chosen)) {
      return;
    }
    for (boolean more = true; more; ) {
      more = advance();
    }
    List<Block> tables =
        blocks.stream()
            .filter(
                block ->
                    block.equals(chosen)
                        || block.rows > 0
                        || (block.hasNumbers && 2 * block.score >= chosen.score))
            .toList();
    if (tables.size() > 1) {
      source.note(
          0,
          "of the tables in its sections "
              + names(tables)
              + ", read "
              + Text.quote(chosen.name)
              + "; pick with --sheet");
    }
  }

  private static String names(List<Block> blocks) {
    return Text.list(
        blocks.stream().map(block -> block.name).filter(name -> !name.isEmpty()).toList(), false);
  }

  @Override
  public int available() throws IOException {
    return blanks > 0 || at < ready.length || !current.equals(chosen) || hasLine() ? 1 : 0;
  }

  /** Whether a whole line can be read without waiting for a writer. */
  private boolean hasLine() throws IOException {
    if (!input.isLive()) {
      return true;
    }
    int arrived = in.available();
    in.mark(arrived);
    boolean whole = false;
    for (int i = 0; i < arrived && !whole; i++) {
      int next = in.read();
      whole = next == '\r' || (next == '\n' && !(i == 0 && afterReturn));
    }
    in.reset();
    return whole;
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
