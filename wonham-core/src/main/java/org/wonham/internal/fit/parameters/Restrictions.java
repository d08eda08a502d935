package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;

/** Reads a start and its constraints as the numbers that are held, and the ties among the rest. */
final class Restrictions {
  final boolean[] held;
  final Ties ties;
  final SimplexTies simplexes;
  final RowScaling scaledRows;
  final Balance balance;
  private final Layout layout;
  private final Names names;
  private final Constraints constraints;
  private final double[] start;

  /** The matrices in which detailed balance has cycles to keep. */
  private final Map<Section, Cycles> cyclic = new LinkedHashMap<>();

  /** The probabilities that are tied to others. */
  private final BitSet tiedInLaws = new BitSet();

  /**
   * Works them out.
   *
   * @param noiseIsGiven whether rows or a function replace an integrating sensor's own noise
   */
  Restrictions(Layout layout, Constraints constraints, boolean noiseIsGiven) {
    this.layout = layout;
    this.constraints = constraints;
    names = new Names(layout);
    start = layout.numbers();
    held = new boolean[start.length];
    ties = new Ties(start.length);
    simplexes = new SimplexTies(start);
    scaledRows = new RowScaling(layout.numbers());
    balance = new Balance(layout, ties, scaledRows);
    for (int f = 0; constraints.isReversible() && f < layout.factors.size(); f++) {
      Cycles cycles = new Cycles(layout, f);
      if (!cycles.all.isEmpty()) {
        cyclic.put(layout.matrix(f), cycles);
      }
    }
    List<String> classes = constraints.classes();
    if (!classes.isEmpty() && classes.size() != layout.states) {
      throw new InvalidModelException(
          ("sensor.classes: there are " + classes.size() + " entries and " + layout.states)
              + " states; give one class for each state");
    }
    constraints
        .fixed()
        .forEach(
            path ->
                Arrays.stream(names.beneath("fixed", meant(path)))
                    .forEach(place -> held[place] = true));
    for (Section section : layout.sections) {
      if (isHeld(section, noiseIsGiven)) {
        Arrays.fill(held, section.offset(), section.end(), true);
      }
      if (section.isSensor()) {
        share(section);
      }
    }
    List<int[]> inLaws = new ArrayList<>();
    constraints.tied().forEach(group -> tie(group, inLaws));
    layout.sections.stream().filter(Section::isEffect).forEach(this::restrictEffect);
    ties.spread(held);
    ties.invert(start);
    for (int[] group : inLaws) {
      int[] roots =
          Arrays.stream(group)
              .map(place -> ties.source[place])
              .filter(place -> start[place] > 0)
              .distinct()
              .toArray();
      Arrays.stream(roots).forEach(tiedInLaws::set);
      simplexes.tie(roots);
    }
    layout.sections.stream()
        .filter(section -> section.range() == Range.SIMPLEX && !isScaled(section))
        .flatMap(section -> laws(section).stream())
        .filter(this::isConstrained)
        .forEach(law -> simplexes.addLaw(law, held));
    keepBalance();
  }

  /** Whether a section holds transitions that are fitted as the weights of a {@link RowScaling}. */
  boolean isScaled(Section section) {
    return section.range() == Range.SIMPLEX && cyclic.containsKey(section);
  }

  private void keepBalance() {
    cyclic.forEach(
        (section, cycles) -> {
          if (isScaled(section)) {
            scaledRows.add(layout, section, held, ties::isTied);
          }
          balance.add(section, cycles, held);
        });
    for (String path : cyclic.isEmpty() ? List.<String>of() : constraints.perSequence()) {
      for (int place : names.beneath("per_sequence", path)) {
        if (balance.isOnCycle(place) || isScaled(layout.sectionAt(place))) {
          throw new InvalidModelException(
              "reversible: this cannot go with `per_sequence` on "
                  + names.of(place)
                  + ", whose own values would unbalance a cycle; give the sequences effects in its place");
        }
      }
    }
  }

  /** A lone chain's values are the sensor's means, where that has none of its own. */
  private String meant(String path) {
    return Target.covers("values", path) && !layout.isProduct() && layout.meanFollowsValues()
        ? "sensor.mean" + path.substring("values".length())
        : path;
  }

  private boolean isHeld(Section section, boolean noiseIsGiven) {
    if (section.spec().defaultsToValues()) {
      return layout.meansAreSums();
    }
    if (section.isValues()) {
      return constraints.fixed().contains("sensor") || constraints.fixed().contains("sensor.mean");
    }
    if (section.spec().equals(Target.INITIAL)) {
      return layout.factors.get(section.factor()).start() != Chain.Start.GIVEN;
    }
    return section.spec().role() == Role.GIVEN
        || (section.spec().unit() == Unit.READING_ROOT_TIME && noiseIsGiven);
  }

  /** Ties the states that share a parameter. One that gives a code has no use for its own. */
  private void share(Section section) {
    Map<String, Integer> firsts = new HashMap<>();
    boolean shared = layout.isShared(section);
    FamilySensor sensor = layout.parameters.sensor();
    boolean codes = !shared && sensor.namesStates();
    for (int state = 0, width = section.width();
        state < layout.states && (shared || codes || !constraints.classes().isEmpty());
        state++) {
      int at = section.offset() + state * width;
      if (codes && sensor.isCoded(section.spec(), layout.model.chain().stateName(state))) {
        Arrays.fill(held, at, at + width, true);
      } else if (shared || !constraints.classes().isEmpty()) {
        int first =
            firsts.computeIfAbsent(shared ? "" : constraints.classes().get(state), unseen -> at);
        for (int k = 0; k < width; k++) {
          ties.source[at + k] = first + k;
        }
      }
    }
  }

  private void tie(List<String> group, List<int[]> inLaws) {
    IntStream.Builder all = IntStream.builder();
    for (String path : group) {
      int[] own = names.beneath("tied", meant(path));
      if (own.length == 0) {
        throw new InvalidModelException(
            "tied: '"
                + path
                + "' is not a number that a fit changes, since it is 0 or follows from others");
      }
      Arrays.stream(own).forEach(all);
    }
    int[] places = all.build().toArray();
    Set<Range> ranges =
        Arrays.stream(places)
            .mapToObj(place -> layout.sectionAt(place).range())
            .collect(Collectors.toSet());
    if (ranges.size() > 1 || ranges.contains(Range.COVARIANCE)) {
      throw new InvalidModelException(
          "tied: "
              + group
              + " cannot keep a ratio; tie numbers of one sort, such as rates with rates, and no covariances");
    }
    long scaled = Arrays.stream(places).filter(place -> isScaled(layout.sectionAt(place))).count();
    if (scaled > 0 && scaled < places.length) {
      throw new InvalidModelException(
          "reversible: this cannot go with the tie "
              + group
              + "; tie the transitions of a chain that has cycles only to others of such a chain");
    }
    if (ranges.contains(Range.SIMPLEX) && scaled == 0) {
      inLaws.add(places);
    } else if (places.length > 0) {
      ties.join(places, start);
    }
  }

  /**
   * An effect of zero stays zero, as does one on nothing. Equal effects on numbers that are tied
   * are tied too, so that the ratio holds in every row.
   */
  private void restrictEffect(Section section) {
    Target target = names.target(section);
    Section base = layout.section(target.key());
    double[] table = target.numbers();
    int[] places = Regression.places(target, section.length());
    int width = target.width();
    boolean[] matters = new boolean[section.length()];
    Map<List<Object>, Integer> alike = new HashMap<>();
    for (int k = 0; k < base.length(); k++) {
      int cell = layout.cell(base, k);
      if (places[cell] < 0 || !NewEffects.canMove(target, table, cell)) {
        continue;
      }
      int place = section.offset() + places[cell];
      matters[places[cell]] = true;
      Integer other =
          layout.isShared(base) || isScaled(base)
              ? null
              : alike.putIfAbsent(List.of(ties.source[base.offset() + k], start[place]), place);
      if (other != null && other != place && start[place] != 0) {
        ties.join(new int[] {other, place}, start);
      }
    }
    for (int k = 0; k < matters.length; k++) {
      held[section.offset() + k] |= !matters[k] || start[section.offset() + k] == 0;
    }
    // If every odds in a law had an effect, adding one number to all would change nothing.
    for (int at = 0;
        target.link() == Link.SOFTMAX && section.length() > 1 && at < section.length();
        at += width) {
      int[] positive = IntStream.range(at, at + width).filter(cell -> table[cell] > 0).toArray();
      held[section.offset() + positive[0]] |=
          Arrays.stream(positive).noneMatch(cell -> held[section.offset() + cell]);
    }
  }

  /**
   * Returns the places of the positive entries in each of a section's laws that copies no other.
   */
  List<int[]> laws(Section section) {
    List<int[]> laws = new ArrayList<>();
    Sparsity sparsity = section.isMatrix() ? layout.sparsities.get(section.factor()) : null;
    int width = section.isSensor() ? section.width() : section.length();
    for (int row = 0;
        row < (sparsity == null ? section.length() / width : sparsity.states);
        row++) {
      int from = section.offset() + (sparsity == null ? row * width : sparsity.start[row]);
      int to = section.offset() + (sparsity == null ? (row + 1) * width : sparsity.start[row + 1]);
      laws.add(
          IntStream.range(from, to)
              .filter(place -> start[place] > 0 && (ties.source[place] == place))
              .toArray());
    }
    return laws;
  }

  /** Whether some of a law's entries are fixed and some not, or any is tied. */
  boolean isConstrained(int[] law) {
    long fixed = Arrays.stream(law).filter(place -> held[place]).count();
    return (fixed > 0 && fixed < law.length) || Arrays.stream(law).anyMatch(tiedInLaws::get);
  }

  /** Whether a number is neither held nor a copy of another. */
  boolean isFree(int place) {
    return !held[place] && ties.source[place] == place;
  }

  /** Returns where a number starts: for a group, its mean. */
  double start(int place) {
    return start[place];
  }
}
