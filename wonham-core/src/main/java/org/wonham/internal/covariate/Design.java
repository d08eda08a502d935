package org.wonham.internal.covariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.wonham.Recording;
import org.wonham.sensor.ReadingColumn;

/**
 * The terms that a model needs of each row. It is filled while the model is bound, and never
 * changed after. Terms that differ only in their lag share a <em>feature</em>, whose last few
 * values are carried from block to block.
 */
public final class Design {
  public static final Design NONE = new Design(List.of(), Map.of());

  /** The name under which a sensor asks for its own reading. */
  private static final String OWN_READING = "";

  /** A feature, so many rows back. */
  public record Use(int feature, int back) {}

  /** Who needs a feature, which settles what happens where it has no value. */
  enum Need {
    /** The chain: before a sequence it is as in the first row, and it is never missing. */
    CHAIN,
    /** The sensor: before a sequence, or where it is a missing reading, it is NaN. */
    SENSOR,
    /** A known parameter, which only a row with a reading needs. */
    GIVEN
  }

  static final class Feature {
    final Term term;
    final Need need;
    int depth = 1;

    /** Whether it acts on the row that it is from, which a reading cannot. */
    boolean isImmediate;

    Feature(Term term, Need need) {
      this.term = term;
      this.need = need;
    }
  }

  final List<Feature> features = new ArrayList<>();
  final List<ReadingColumn> readings;
  final Map<String, List<String>> levels;

  public Design(List<ReadingColumn> readings, Map<String, List<String>> levels) {
    this.readings = readings;
    this.levels = levels;
  }

  Use use(Term term, int back, Need need, boolean isImmediate) {
    int place = 0;
    while (place < features.size()
        && !(features.get(place).need == need && features.get(place).term.equals(term.at(0)))) {
      place++;
    }
    if (place == features.size()) {
      features.add(new Feature(term.at(0), need));
    }
    features.get(place).isImmediate |= isImmediate;
    return earlier(new Use(place, back), 0);
  }

  /** Asks for a term some rows further back. */
  public Use earlier(Use use, int rows) {
    Feature feature = features.get(use.feature);
    feature.depth = Math.max(feature.depth, use.back + rows);
    return new Use(use.feature, use.back + rows);
  }

  /** Asks for the reading some rows back. */
  public Use reading(int back) {
    return use(new Term(OWN_READING, Term.Form.PLAIN, "", 0, 0), back, Need.SENSOR, false);
  }

  public boolean isEmpty() {
    return features.isEmpty();
  }

  /**
   * Returns what is carried into a sequence's first row. For each feature that is the column of
   * readings that it is of, or −1, and then its last values.
   */
  public double[] newMemory() {
    double[] memory = new double[start(features.size())];
    Arrays.fill(memory, Double.NaN);
    return memory;
  }

  int start(int feature) {
    int at = 0;
    for (int f = 0; f < feature; f++) {
      at += 1 + features.get(f).depth;
    }
    return at;
  }

  /** Returns the column of readings that a name stands for in some rows, or −1. */
  public int readingNamed(String name, Recording rows) {
    if (rows.hasColumn(name)) {
      return -1;
    }
    int found = rows.readingNames().indexOf(name);
    for (int k = 0; k < readings.size() && found < 0; k++) {
      boolean named =
          name.equals(readings.get(k).name())
              || name.equals("y" + (k + 1))
              || (readings.size() == 1 && name.equals("y"));
      found = named ? k : -1;
    }
    return found;
  }

  /** Returns the uses, among all there could be, whose values are earlier readings. */
  public List<Use> feedback(double[] memory) {
    List<Use> uses = new ArrayList<>();
    for (int f = 0; f < features.size(); f++) {
      for (int back = 1; memory[start(f)] >= 0 && back <= features.get(f).depth; back++) {
        uses.add(new Use(f, back));
      }
    }
    return uses;
  }

  /** Returns the column of readings that such a use is of. */
  public int source(Use use, double[] memory) {
    return (int) memory[start(use.feature)];
  }

  /** Returns whether a use is a column itself, for the sensor. */
  public boolean isPlain(Use use) {
    return features.get(use.feature).term.form() == Term.Form.PLAIN && !movesChain(use);
  }

  public boolean movesChain(Use use) {
    return features.get(use.feature).need == Need.CHAIN;
  }

  public boolean reads(String column) {
    return features.stream().anyMatch(feature -> feature.term.column().equals(column));
  }

  /** Returns how many rows back the terms reach, at most. */
  public int depth() {
    return features.stream().mapToInt(feature -> feature.depth).max().orElse(0);
  }
}
