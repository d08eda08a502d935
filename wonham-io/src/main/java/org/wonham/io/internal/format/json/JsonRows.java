package org.wonham.io.internal.format.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.text.Text;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Rows from JSON Lines, or from one JSON array of rows. A row is an object, whose keys name the
 * columns, or an array. Nested values are flattened: {@code a.b} in an object, {@code y1, y2} in an
 * array. An absent key is an empty cell.
 */
final class JsonRows implements RowSource {
  private static final int HEAD_ROWS = 256;
  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          // Detection would wait for four bytes, and the text is already UTF-8.
          .disable(TokenStreamFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxNameLength(1024)
                  .maxStringLength(Limits.LINE_BYTES)
                  .build())
          .build();

  private final Input input;
  private final InputName source;
  private JsonParser parser;

  /** Where bad rows are skipped, each line has a parser of its own, and these are the lines. */
  private final @Nullable JsonLines lines;

  private final boolean wrapped;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private final Row row = new Row();
  private String[] cells = new String[8];
  private long linesAbove;
  private long characters;
  private long keyCharacters;
  private boolean keyed;
  private boolean ended;

  private JsonRows(Input input, int start) throws IOException {
    this.input = input;
    this.source = input.source();
    for (int i = 0; i < start; i++) {
      linesAbove += input.read() == '\n' ? 1 : 0;
    }
    int second = 1;
    while (" \t\r\n".indexOf(input.peek(second)) >= 0) {
      second++;
    }
    wrapped =
        input.peek(0) == '['
            && (input.peek(second) == '{'
                || input.peek(second) == '['
                || input.hasExtension(".json"));
    lines = source.skipsBadRows() && !wrapped ? new JsonLines(input, linesAbove, true) : null;
    boolean mayBeCut = input.mayEndMidLine() && !wrapped;
    parser =
        FACTORY.createParser(
            ObjectReadContext.empty(),
            lines != null ? lines : mayBeCut ? new JsonLines(input, linesAbove, false) : input);
  }

  /** The table whose JSON starts so many bytes in. */
  static InputTable table(Input input, int start) throws IOException {
    JsonRows json = new JsonRows(input, start);
    Lookahead rows = new Lookahead(json);
    int seen = 0;
    while (seen < HEAD_ROWS && rows.peek(seen, seen == 0) != null) {
      seen++;
    }
    List<String> names = new ArrayList<>();
    for (String name : json.names) {
      names.add(json.keyed ? Text.tidy(name) : "");
    }
    return new InputTable(json.source, rows, InputTable.Layout.TYPED, names);
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    // The parser cannot say whether a whole row has arrived, so a live input is asked only to wait.
    while (!ended && (wait || !input.isLive())) {
      int known = names.size();
      try {
        Row next = parse();
        if (next != null) {
          return next;
        }
      } catch (InvalidFileException fault) {
        if (lines == null) {
          ended = true;
          throw fault;
        }
        source.skipOrThrow(fault);
        names.subList(known, names.size()).clear();
        columns.values().removeIf(column -> column >= known);
      }
      ended = lines == null || !lines.advance();
      if (lines != null) {
        parser.close();
        parser = FACTORY.createParser(ObjectReadContext.empty(), lines);
        linesAbove = lines.number() - 1;
      }
    }
    return null;
  }

  /** The parser's next row, or null at the end of its text. */
  private @Nullable Row parse() {
    try {
      JsonToken token = parser.nextToken();
      // Arrays of rows may follow one another, as after cat.
      while (wrapped && isOutermostBracket(token)) {
        token = parser.nextToken();
      }
      return token == null ? null : row(token);
    } catch (JacksonException e) {
      if (isAtFence(e, parser)) {
        return null;
      }
      int line = lines != null ? 1 : Math.max(1, parser.currentLocation().getLineNr());
      throw invalid(e, source, linesAbove + line);
    }
  }

  /** Whether the fault is only the code fence that closes the text. */
  static boolean isAtFence(JacksonException fault, JsonParser parser) {
    return String.valueOf(fault.getOriginalMessage()).startsWith("Unexpected character ('`'")
        && parser.streamReadContext().inRoot();
  }

  private boolean isOutermostBracket(@Nullable JsonToken token) {
    int depth = parser.streamReadContext().getNestingDepth();
    return token == JsonToken.START_ARRAY ? depth == 1 : token == JsonToken.END_ARRAY;
  }

  private Row row(JsonToken first) {
    row.clear();
    row.line = linesAbove + (long) parser.currentTokenLocation().getLineNr();
    keyed |= first == JsonToken.START_OBJECT;
    characters = 0;
    Arrays.fill(cells, null);
    flatten(first, "");
    for (int column = 0; column < names.size(); column++) {
      row.add(cells[column] == null ? "" : cells[column]);
    }
    return row;
  }

  private void flatten(JsonToken token, String path) {
    if (token == JsonToken.START_OBJECT) {
      while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
        String key = parser.currentName();
        flatten(parser.nextToken(), path.isEmpty() ? key : path + "." + key);
      }
    } else if (token == JsonToken.START_ARRAY) {
      int index = 0;
      for (JsonToken item = parser.nextToken(); item != JsonToken.END_ARRAY; ) {
        index++;
        flatten(item, path + (item.isStructStart() ? "." + index + "." : index));
        item = parser.nextToken();
      }
    } else if (token != JsonToken.VALUE_NULL || !columns.containsKey(path + "1")) {
      put(path, token == JsonToken.VALUE_NULL ? "" : parser.getString().trim());
    }
  }

  private void put(String path, String value) {
    Integer known = columns.get(path);
    int column = known == null ? names.size() : known;
    characters += value.length();
    keyCharacters += known == null ? path.length() : 0;
    if (column == Limits.COLUMNS || Math.max(characters, keyCharacters) > Limits.LINE_BYTES) {
      throw source.error(
          row.line,
          "the row is past the limit of "
              + Limits.COLUMNS
              + " values or "
              + (Limits.LINE_BYTES >> 20)
              + " MB; write one JSON object for each time");
    }
    if (known == null) {
      names.add(path);
      columns.put(path, column);
      cells = column == cells.length ? Arrays.copyOf(cells, 2 * column) : cells;
    }
    if (cells[column] != null) {
      throw source.error(row.line, "the key " + Text.quote(path) + " comes twice; keep one");
    }
    cells[column] = value;
  }

  static InvalidFileException invalid(JacksonException cause, InputName source, long line) {
    if (cause.getCause() instanceof InvalidFileException fault) {
      return fault;
    }
    String detail = String.valueOf(cause.getOriginalMessage()).split("[:(\n]", 2)[0].trim();
    if (detail.contains("UTF-8")) {
      return source.error(line, "is not UTF-8; name its encoding, as in --encoding windows-1252");
    }
    return source.error(
        line,
        cause instanceof StreamConstraintsException
            ? "is nested over " + Limits.NESTING + " deep or has too long a value; write flat rows"
            : "is not valid JSON ("
                + Text.quote(detail)
                + "); write one whole object on each line");
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
