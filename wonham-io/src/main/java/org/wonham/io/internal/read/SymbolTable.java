package org.wonham.io.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.FormulaGuard;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** The symbols of a categorical sensor, given or discovered; a reading is a symbol's index. */
final class SymbolTable {
  /** The most symbols that discovery accepts. */
  static final int MOST = 10_000;

  /** What {@link #read} gives for a cell that is no symbol. */
  static final double UNKNOWN = -1;

  private static final int COMPARED = 16;

  private final boolean discovers;
  private final List<String> names = new ArrayList<>();
  private final List<byte[]> spellings = new ArrayList<>();
  private final Map<String, Integer> byName = new HashMap<>();
  private final Map<Double, Integer> byNumber = new HashMap<>();

  SymbolTable(List<String> given, boolean discovers) {
    this.discovers = discovers;
    for (String name : given) {
      add(name);
    }
  }

  List<String> names() {
    return List.copyOf(names);
  }

  /** Whether all the symbols are known, and none holds a line end. */
  boolean fitOneLine() {
    String all = String.join("", names);
    return !discovers && all.indexOf('\n') < 0 && all.indexOf('\r') < 0;
  }

  boolean discovers() {
    return discovers;
  }

  /** The index of the cell's symbol, NaN if it is missing, or {@link #UNKNOWN}. */
  double read(Row row, int column) {
    row.spell(column);
    for (int i = 0; i < Math.min(spellings.size(), COMPARED); i++) {
      if (row.holds(column, spellings.get(i))) {
        return i;
      }
    }
    String cell = row.text(column);
    Integer index = byName.get(cell);
    if (index == null) {
      cell = Text.tidy(FormulaGuard.remove(cell));
      index = byName.get(cell);
    }
    // A column with gaps comes out of pandas as 1.0, 2.0, where the model says 1, 2.
    if (index == null && !Double.isNaN(number(cell))) {
      index = byNumber.get(number(cell));
    }
    if (index == null && !discovers) {
      int unique = uniqueIgnoringCase(cell);
      index = unique < 0 ? null : unique;
    }
    if (index != null) {
      return index;
    }
    if (NumberSpelling.isMissing(cell) && !cell.equalsIgnoreCase("none")) {
      return Double.NaN;
    }
    return discovers && names.size() < MOST ? add(cell) : UNKNOWN;
  }

  private int uniqueIgnoringCase(String cell) {
    int found = -1;
    for (int i = 0; i < names.size(); i++) {
      if (Text.tidy(names.get(i)).equalsIgnoreCase(cell)) {
        if (found >= 0) {
          return -1;
        }
        found = i;
      }
    }
    return found;
  }

  private int add(String name) {
    int index = names.size();
    names.add(name);
    spellings.add(name.getBytes(UTF_8));
    byName.putIfAbsent(Text.tidy(name), index);
    // Codes such as 01 and 1 differ, though their numbers do not.
    if (!Double.isNaN(number(name))) {
      byNumber.putIfAbsent(number(name), index);
    }
    return index;
  }

  private static double number(String name) {
    boolean code = name.length() > 1 && name.charAt(0) == '0' && Character.isDigit(name.charAt(1));
    String plain = code ? null : NumberSpelling.plain(name, '.');
    return plain == null ? Double.NaN : Double.parseDouble(plain) + 0.0;
  }

  /** Puts numbers in order before words, and returns each old index's new one. */
  int[] sort() {
    List<String> sorted = new ArrayList<>(names);
    sorted.sort(
        Comparator.comparingDouble(SymbolTable::number).thenComparing(Comparator.naturalOrder()));
    List<String> before = names();
    names.clear();
    spellings.clear();
    byName.clear();
    byNumber.clear();
    sorted.forEach(this::add);
    return before.stream().mapToInt(name -> byName.getOrDefault(Text.tidy(name), -1)).toArray();
  }
}
