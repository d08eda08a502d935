package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.internal.fit.optimiser.Transform;
import org.wonham.internal.fit.parameters.ScalarTransforms.Correlation;
import org.wonham.internal.fit.parameters.ScalarTransforms.Location;
import org.wonham.internal.fit.parameters.ScalarTransforms.Probability;
import org.wonham.internal.fit.parameters.ScalarTransforms.Rate;
import org.wonham.internal.fit.parameters.ScalarTransforms.Scale;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;

/** Reads a starting model as constraints: which of its numbers are free, and which are tied. */
public final class FreeParameters {

  /** Jumps a row beyond which an integrating sensor sees one blurred level, at great cost. */
  private static final double GREATEST_JUMPS = 100;

  private final Layout layout;
  private final Set<String> fixed;
  private final List<String> classes;
  private final DataSummary data;
  private final List<Slot> slots = new ArrayList<>();
  private final Ties ties;
  private final LinearTies equalSums = new LinearTies();
  private @Nullable SumOfValues sum;
  private int size;

  private FreeParameters(Layout layout, Set<String> fixed, List<String> classes, DataSummary data) {
    this.layout = layout;
    this.fixed = fixed;
    this.classes = classes;
    this.data = data;
    ties = new Ties(layout.size());
  }

  public static ParameterMap of(
      Model start, Set<String> fixed, List<String> classes, DataSummary data) {
    Layout layout = new Layout(start);
    FreeParameters free = new FreeParameters(layout, fixed, classes, data);
    free.check();
    free.tieSums();
    for (Section section : layout.sections) {
      if (!free.isFixed(section)) {
        free.add(section);
      }
    }
    boolean kinks = layout.sections.stream().anyMatch(section -> section.spec().isKinked());
    return new ParameterMap(
        layout, new Coordinates(free.slots, kinks), free.ties, free.equalSums, free.sum);
  }

  private void check() {
    if (!classes.isEmpty() && classes.size() != layout.states) {
      throw new InvalidModelException(
          ("sensor.classes: there are " + classes.size() + " entries and " + layout.states)
              + " states; give one class for each state");
    }
    for (String key : fixed) {
      boolean known =
          key.equals("sensor")
              || key.equals("values")
              || layout.sections.stream()
                  .anyMatch(one -> one.isMatrix() && key.equals(one.sibling("values")))
              || layout.sections.stream().anyMatch(section -> covers(key, section));
      if (!known) {
        throw new InvalidModelException(
            ("fixed: the model has no key '" + key + "'; its keys are ")
                + String.join(", ", layout.sections.stream().map(Section::key).toList()));
      }
    }
  }

  private static boolean covers(String key, Section section) {
    return section.key().equals(key)
        || section.key().startsWith(key + ".")
        || (!section.isSensor() && section.name().equals(key));
  }

  private boolean isFixed(Section section) {
    if (fixed.stream().anyMatch(key -> covers(key, section))) {
      return true;
    }
    if (section.spec().defaultsToValues()) {
      return layout.meanFollowsValues() && (layout.isProduct() || fixed.contains("values"));
    } else if (section.isValues()) {
      return fixed.contains("sensor") || fixed.contains("sensor.mean");
    } else if (section.spec().equals(Section.INITIAL)) {
      return layout.factors.get(section.factor()).start() != Chain.Start.GIVEN;
    }
    // Noise that is given by row or by time replaces the sensor's own.
    return section.spec().unit() == Unit.READING_ROOT_TIME
        && (data.hasNoise || layout.model.sensor().sigmaOfTime().isPresent());
  }

  private void add(Section section) {
    if (section.isSensor()) {
      for (List<Integer> states : groups(section)) {
        addSensor(section, states);
      }
    } else if (section.isMatrix()) {
      addMatrix(section);
    } else if (!section.isValues()) {
      addSimplex(section, new int[] {0}, section.length());
    } else {
      addValues(section, Objects.requireNonNull(sum));
    }
  }

  private void addMatrix(Section section) {
    Sparsity sparsity = layout.sparsities.get(section.factor());
    if (sparsity.isLowRank()) {
      throw new InvalidModelException(
          (section.key() + ": low-rank factors cannot be fitted; list the key under `fixed`,")
              + " or give a dense or sparse matrix");
    }
    if (!sparsity.continuous) {
      for (int i = 0; i < sparsity.states; i++) {
        addSimplex(
            section, new int[] {sparsity.start[i]}, sparsity.start[i + 1] - sparsity.start[i]);
      }
      return;
    }
    double fastest = Arrays.stream(sparsity.values).max().orElse(0);
    double greatest =
        layout.model.sensor().reads().isPresent()
            ? Math.max(fastest, GREATEST_JUMPS / data.interval)
            : Double.POSITIVE_INFINITY;
    double trace = Simplex.TRACE * Math.min(fastest, GREATEST_JUMPS / data.interval);
    for (int k = 0; k < sparsity.size(); k++) {
      addSlot(section, new Rate(trace, greatest), new int[] {k}, new int[] {0});
    }
  }

  /** Where means are sums, those of one class stay equal, and so do those that start at zero. */
  private void tieSums() {
    List<Section> chains = layout.sections.stream().filter(Section::isValues).toList();
    List<Section> free = chains.stream().filter(chain -> !isFixed(chain)).toList();
    if (free.isEmpty()) {
      return;
    }
    SumOfValues sums = new SumOfValues(layout.means().orElseThrow(), chains, free);
    double[] means = layout.contents(sums.means());
    Map<String, Integer> firstOfClass = new HashMap<>();
    int firstZero = -1;
    for (int state = 0; state < layout.states; state++) {
      if (sums.hasFloor() && means[state] == 0) {
        firstZero = firstZero < 0 ? state : firstZero;
        sums.tie(layout, state, firstZero, equalSums);
      }
    }
    for (int state = 0; state < classes.size(); state++) {
      Integer first = firstOfClass.putIfAbsent(classes.get(state), state);
      if (first != null && !sums.tie(layout, state, first, equalSums)) {
        throw new InvalidModelException(
            ("sensor.classes: the states of class '" + classes.get(state) + "' cannot have one")
                + " mean while the fixed values stay as they are; free those, or change the classes");
      }
    }
    sum = sums;
  }

  private void addValues(Section section, SumOfValues sums) {
    for (int i = 0; i < section.length(); i++) {
      int place = section.offset() + i;
      Transform transform =
          sums.isFree(section, i) && !equalSums.settles(place) ? new Location(false) : null;
      if (place == sums.base() && sums.hasFloor()) {
        double[] least = {Arrays.stream(layout.contents(sums.means())).min().orElseThrow()};
        transform = scalar(sums.means().spec(), least, 0);
      }
      if (transform != null) {
        addSlot(section, transform, new int[] {i}, new int[] {0});
      }
    }
  }

  private Collection<List<Integer>> groups(Section section) {
    Map<Object, List<Integer>> groups = new LinkedHashMap<>();
    boolean shared = layout.isShared(section);
    for (int state = 0; state < layout.states; state++) {
      Object group = shared ? "all" : classes.isEmpty() ? state : classes.get(state);
      groups.computeIfAbsent(group, unused -> new ArrayList<>()).add(state);
    }
    return groups.values();
  }

  private void addSensor(Section section, List<Integer> states) {
    int width = section.width();
    int[] copies = states.stream().mapToInt(state -> state * width).toArray();
    int[] all = IntStream.range(0, width).toArray();
    double[] numbers = layout.contents(section);
    if (section.range() == Range.SIMPLEX) {
      addSimplex(section, copies, width);
    } else if (section.range() == Range.COVARIANCE) {
      addSlot(section, new Covariance(covarianceFloor(numbers)), copies, all);
    } else {
      for (int column : all) {
        double[] starts = Arrays.stream(copies).mapToDouble(at -> numbers[at + column]).toArray();
        Transform transform = scalar(section.spec(), starts, column);
        if (transform != null) {
          addSlot(section, transform, copies, new int[] {column});
        }
      }
    }
  }

  /** Returns null for a number that starts on the edge of its range, and so stays there. */
  private @Nullable Transform scalar(ParameterSpec spec, double[] starts, int column) {
    double start = Arrays.stream(starts).average().orElseThrow();
    return switch (spec.range()) {
      case POSITIVE -> scale(spec, starts[0], column);
      case RATE -> start > 0 ? new Rate(Simplex.TRACE, Double.POSITIVE_INFINITY) : null;
      case PROBABILITY -> start > 0 && start < 1 ? new Probability() : null;
      case CORRELATION -> new Correlation();
      default -> new Location(spec.range() == Range.ANGLE);
    };
  }

  /** A start beyond a limit moves the limit, so that no fit ends below its start. */
  private Scale scale(ParameterSpec spec, double start, int column) {
    double least = spec.least();
    if (spec.role() == Role.SPREAD) {
      double noise = data.floor[Math.min(column, data.width - 1)];
      double floor =
          switch (spec.unit()) {
            case NONE -> 0;
            case READING -> noise;
            case READING_SQUARED -> noise * noise;
            case READING_ROOT_TIME -> noise * Math.sqrt(data.interval);
          };
      least = Math.max(least, floor > 0 ? floor : 1e-6 * start);
    }
    return new Scale(Math.min(least, start), Math.max(spec.greatest(), start));
  }

  private double[] covarianceFloor(double[] start) {
    double[] floor = data.floor.clone();
    double[] root = Cholesky.factor(start, new double[floor.length]);
    for (int i = 0; i < floor.length; i++) {
      double deviation = root[i * floor.length + i];
      floor[i] = floor[i] > 0 ? Math.min(floor[i], deviation) : 1e-6 * deviation;
    }
    return floor;
  }

  private void addSimplex(Section section, int[] copies, int length) {
    double[] numbers = layout.contents(section);
    int[] positive =
        IntStream.range(0, length)
            .filter(k -> Arrays.stream(copies).anyMatch(copy -> numbers[copy + k] > 0))
            .toArray();
    if (positive.length > 1) {
      addSlot(section, new Simplex(positive.length), copies, positive);
    }
  }

  /** The numbers are at {@code copy + entry} within the section; the first copy is the free one. */
  private void addSlot(Section section, Transform transform, int[] copies, int[] entries) {
    int[] places = Arrays.stream(entries).map(k -> section.offset() + copies[0] + k).toArray();
    for (int copy : copies) {
      for (int place : places) {
        ties.source[place + copy - copies[0]] = place;
      }
    }
    Section owner = section.isValues() ? layout.means().orElseThrow() : section;
    slots.add(new Slot(transform, size, places, owner.spec().isKinked()));
    size += transform.size();
  }
}
