package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.fit.Constraints;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.TermSurvey;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.internal.fit.optimiser.Transform;
import org.wonham.internal.fit.parameters.ScalarTransforms.Coefficient;
import org.wonham.internal.fit.parameters.ScalarTransforms.Correlation;
import org.wonham.internal.fit.parameters.ScalarTransforms.Location;
import org.wonham.internal.fit.parameters.ScalarTransforms.Probability;
import org.wonham.internal.fit.parameters.ScalarTransforms.Rate;
import org.wonham.internal.fit.parameters.ScalarTransforms.Scale;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.internal.sensor.Responsive;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;

/** Gives each number of a start that is free a slot, with a transform that suits its range. */
public final class FreeParameters {

  /** Jumps a row beyond which an integrating sensor sees one blurred level, at great cost. */
  private static final double GREATEST_JUMPS = 100;

  /**
   * On a logarithm or log-odds, for one standard deviation of the term. It is as good as infinite.
   */
  private static final double GREATEST_EFFECT = 50;

  /** Of a move to its reverse. Products of a few such ratios stay within the range of a double. */
  private static final double GREATEST_LOG_RATIO = 100;

  private final Layout layout;
  private final List<String> classes;
  private final Restrictions rules;
  private final DataSummary data;
  private final List<Slot> slots = new ArrayList<>();
  private final LinearTies equalSums = new LinearTies(place -> place);
  private @Nullable SumOfValues sum;
  private int size;

  private FreeParameters(Layout layout, Constraints constraints, DataSummary data) {
    this.layout = layout;
    this.data = data;
    classes = constraints.classes();
    rules =
        new Restrictions(
            layout, constraints, data.hasNoise || layout.model.sensor().sigmaOfTime().isPresent());
  }

  public static ParameterMap of(Model start, Constraints constraints, DataSummary data) {
    Layout layout = new Layout(start);
    FreeParameters free = new FreeParameters(layout, constraints, data);
    free.tieSums();
    free.tieTaps();
    for (Section section : layout.sections) {
      // Low-rank factors have no numbers in the layout.
      boolean named =
          section.length() == 0
              && constraints.fixed().stream().anyMatch(layout.target(section)::isWithin);
      if (section.length() == 0 ? !named : !free.isFixed(section)) {
        free.add(section);
      }
    }
    boolean kinks = layout.sections.stream().anyMatch(section -> section.spec().isKinked());
    return new ParameterMap(
        layout, new Coordinates(free.slots, kinks), free.rules, free.equalSums, free.sum);
  }

  /** Throws if some constraints do not suit a model. */
  public static void check(Model model, Constraints constraints) {
    var unused = new Restrictions(new Layout(model), constraints, false);
  }

  private boolean isFixed(Section section) {
    return IntStream.range(section.offset(), section.end()).allMatch(place -> rules.held[place]);
  }

  private void add(Section section) {
    if (section.isMatrix()) {
      addMatrix(section);
    } else if (section.isValues()) {
      addValues(section, Objects.requireNonNull(sum));
    } else if (section.range() == Range.SIMPLEX) {
      addLaws(section);
    } else if (section.range() == Range.COVARIANCE) {
      addCovariances(section);
    } else {
      for (int place = section.offset(); place < section.end(); place++) {
        int column =
            Math.max(section.spec().column(), (place - section.offset()) % section.width());
        Transform transform =
            !rules.isFree(place) || rules.balance.settles(place) || equalSums.settles(place)
                ? null
                : section.isEffect()
                    ? coefficient(section, place)
                    : scalar(section.spec(), rules.start(place), column);
        if (transform != null) {
          addSlot(section, transform, place);
        }
      }
    }
  }

  private Transform coefficient(Section section, int place) {
    Effect effect = layout.effect(section);
    Target target = layout.target(section);
    TermSurvey terms = data.terms(layout.model, target);
    int term = terms.place(effect.term());
    double size = Math.hypot(terms.sd(term), terms.mean(term) - effect.centre());
    boolean linear = target.link() == Link.IDENTITY;
    double unit =
        linear && target.spec().unit() != Unit.NONE
            ? data.spread(Math.max(0, target.spec().column()))
            : 1;
    double limit =
        linear || terms.sd(term) == 0
            ? Double.POSITIVE_INFINITY
            : Math.max(Math.abs(rules.start(place)), GREATEST_EFFECT / terms.sd(term));
    return new Coefficient(size > 0 ? unit / size : unit, linear, limit);
  }

  private void addMatrix(Section section) {
    Sparsity sparsity = layout.sparsities.get(section.factor());
    if (sparsity.isLowRank()) {
      throw new InvalidModelException(
          (section.key() + ": low-rank factors cannot be fitted; list the key under `fixed`,")
              + " or give a dense or sparse matrix");
    }
    if (rules.isScaled(section)) {
      addRates(section, new Rate(Simplex.TRACE, Double.POSITIVE_INFINITY));
      return;
    }
    if (!sparsity.continuous) {
      addLaws(section);
      return;
    }
    double fastest = Arrays.stream(sparsity.values).max().orElse(0);
    double greatest =
        layout.model.sensor().reads().isPresent()
            ? Math.max(fastest, GREATEST_JUMPS / data.interval)
            : Double.POSITIVE_INFINITY;
    double trace = Simplex.TRACE * Math.min(fastest, GREATEST_JUMPS / data.interval);
    addRates(section, new Rate(trace, greatest));
  }

  private void addRates(Section section, Rate rate) {
    for (int place = section.offset(); place < section.end(); place++) {
      if (rules.isFree(place) && !rules.balance.settles(place)) {
        addSlot(
            section,
            rules.balance.isLogarithm(place) ? new Coefficient(1, false, GREATEST_LOG_RATIO) : rate,
            place);
      }
    }
  }

  /** Where means are sums, those of one class stay equal, and so do those that start at zero. */
  private void tieSums() {
    List<Section> chains = layout.sections.stream().filter(Section::isValues).toList();
    List<Section> free = chains.stream().filter(chain -> !isFixed(chain)).toList();
    if (free.isEmpty()) {
      return;
    }
    SumOfValues sums = new SumOfValues(layout, free, rules);
    double[] means = layout.contents(sums.means);
    Map<String, Integer> firstOfClass = new HashMap<>();
    int firstZero = -1;
    for (int state = 0; state < layout.states; state++) {
      if (sums.hasFloor() && means[state] == 0) {
        firstZero = firstZero < 0 ? state : firstZero;
        sums.tie(state, firstZero, equalSums);
      }
    }
    for (int state = 0; state < classes.size(); state++) {
      Integer first = firstOfClass.putIfAbsent(classes.get(state), state);
      if (first != null && !sums.tie(state, first, equalSums)) {
        throw new InvalidModelException(
            ("sensor.classes: the states of class '" + classes.get(state) + "' cannot have one")
                + " mean while the fixed values stay as they are; free those, or change the classes");
      }
    }
    sum = sums;
  }

  /** A response's taps sum to 1. */
  private void tieTaps() {
    for (Section section : layout.sections) {
      if (section.key().equals("sensor." + Responsive.RESPONSE)) {
        Map<Integer, Double> terms = new HashMap<>();
        double rest = 1;
        for (int place = section.offset(); place < section.offset() + section.width(); place++) {
          if (rules.held[place]) {
            rest -= rules.start(place);
          } else {
            terms.merge(rules.ties.source[place], rules.ties.ratio[place], Double::sum);
          }
        }
        equalSums.add(terms, rest, 1);
      }
    }
  }

  private void addValues(Section section, SumOfValues sums) {
    for (int i = 0; i < section.length(); i++) {
      int place = section.offset() + i;
      Transform transform =
          sums.isFree(place) && !equalSums.settles(place) ? new Location(false) : null;
      if (place == sums.base() && sums.hasFloor()) {
        double least = Arrays.stream(layout.contents(sums.means)).min().orElseThrow();
        transform = scalar(sums.means.spec(), least, 0);
      }
      if (transform != null) {
        addSlot(section, transform, place);
      }
    }
  }

  private void addCovariances(Section section) {
    int width = section.width();
    for (int at = section.offset(); at < section.end(); at += width) {
      int[] places = IntStream.range(at, at + width).toArray();
      if (Arrays.stream(places).allMatch(rules::isFree)) {
        addSlot(section, new Covariance(covarianceFloor(layout.contents(section))), places);
      } else if (Arrays.stream(places).anyMatch(rules::isFree)) {
        throw new InvalidModelException(
            "fixed: a state's covariance is fixed or free as a whole; for a diagonal one, give `sd`");
      }
    }
  }

  /** Returns null for a number that starts on the edge of its range, and so stays there. */
  private @Nullable Transform scalar(ParameterSpec spec, double start, int column) {
    return switch (spec.range()) {
      case POSITIVE -> scale(spec, start, column);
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

  private void addLaws(Section section) {
    for (int[] law : rules.laws(section)) {
      if (rules.isConstrained(law)) {
        Arrays.stream(law)
            .filter(place -> !rules.simplexes.equations.settles(place))
            .forEach(place -> addSlot(section, new Rate(Simplex.TRACE, 1), place));
      } else if (law.length > 1 && rules.isFree(law[0])) {
        addSlot(section, new Simplex(law.length), law);
      }
    }
  }

  private void addSlot(Section section, Transform transform, int... places) {
    Section owner = section.isValues() ? layout.means().orElseThrow() : section;
    slots.add(new Slot(transform, size, places, owner.spec().isKinked()));
    size += transform.size();
  }
}
