package org.wonham.io.internal.format.json;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.io.internal.array.ArrayChoice;
import org.wonham.io.internal.table.BlockStream;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;

/** JSON that is one object with whole columns in it, and not an object for each row. */
public final class JsonDocument {
  /** A lone object with a time and lists no longer than this is a row with a vector reading. */
  private static final int WIDEST_ROW = 64;

  private JsonDocument() {}

  /** The recordings of the JSON that starts so many bytes in, whichever way it is laid out. */
  public static Contents open(Input text, int start, Settings settings) throws IOException {
    if (text.peek(start) != '{' || (settings.skipsBadRows && text.isLive())) {
      return JsonRows.table(text, start);
    }
    InputName source = text.source();
    Preview preview = new Preview(text, start);
    JsonArrays arrays;
    try (JsonParser parser = JsonRows.FACTORY.createParser(ObjectReadContext.empty(), preview)) {
      JsonTree.Budget budget = new JsonTree.Budget(source);
      parser.nextToken();
      JsonTree tree = new JsonTree(parser, budget);
      if (!preview.isSpent && (isRow(tree, settings) || hasMore(parser))) {
        return JsonRows.table(text, start);
      }
      if (preview.isSpent && hasMore(parser)) {
        throw source.error(
            "has more after its JSON document; write one, or an object for each time");
      }
      arrays = new JsonArrays(source, budget);
      if (OpenFret.isOne(tree)) {
        OpenFret.add(tree, arrays, source, settings);
      } else {
        arrays.add(tree, "", "");
      }
    } catch (JacksonException e) {
      if (!preview.isSpent) {
        return JsonRows.table(text, start);
      }
      throw JsonRows.invalid(e, source, e.getLocation() == null ? 1 : e.getLocation().getLineNr());
    }
    if (!preview.isSpent && arrays.found.stream().allMatch(array -> array.rows() < 2)) {
      return JsonRows.table(text, start);
    }
    arrays.notes.forEach(note -> source.note(0, note));
    return ArrayChoice.of(arrays.found, source, settings, text);
  }

  /**
   * Whether the first object is a row beyond doubt, so that a feed need not wait for its second.
   */
  private static boolean isRow(JsonTree tree, Settings settings) {
    int longest = longest(tree);
    int[] times =
        IntStream.range(0, tree.size())
            .filter(member -> ColumnName.timeRank(tree.name(member)) > 2)
            .toArray();
    boolean timed = times.length > 0 && Arrays.stream(times).noneMatch(tree.cells::isEmpty);
    boolean narrow = longest < 2 || longest == settings.width || (timed && longest <= WIDEST_ROW);
    return narrow && !OpenFret.isOne(tree);
  }

  private static boolean hasMore(JsonParser parser) {
    try {
      return parser.nextToken() != null;
    } catch (JacksonException e) {
      if (JsonRows.isAtFence(e, parser)) {
        return false;
      }
      throw e;
    }
  }

  /** The most members in any list, or any object whose keys are not words. */
  private static int longest(JsonTree tree) {
    String first = tree.size() == 0 ? "" : tree.name(0);
    boolean counted = !first.isEmpty() && "-0123456789".indexOf(first.charAt(0)) >= 0;
    return Math.max(
        counted ? tree.size() : 0,
        tree.children().stream().mapToInt(JsonDocument::longest).max().orElse(0));
  }

  /** The input, left unread for as long as its first object could be one row. */
  private static final class Preview extends BlockStream {
    private final Input input;
    private int at;
    boolean isSpent;

    Preview(Input input, int start) {
      this.input = input;
      at = start;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (at >= Limits.LINE_BYTES - (1 << 16) && !isSpent) {
        input.skipNBytes(at);
        isSpent = true;
      }
      if (isSpent) {
        return input.read(into, offset, length);
      }
      int count = 0;
      while (count < length && (count == 0 || input.hasArrived(at)) && input.peek(at) >= 0) {
        into[offset + count++] = (byte) input.peek(at++);
      }
      return count == 0 ? -1 : count;
    }
  }
}
