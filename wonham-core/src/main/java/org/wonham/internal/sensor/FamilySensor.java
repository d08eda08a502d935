package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.Lowpass;
import org.wonham.sensor.Method;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Shape;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * The one implementation of {@link Sensor}: a family and its numbers.
 *
 * @param values by name, as they were given; nobody changes the arrays
 * @param dimension the number of columns, or of symbols; otherwise 1
 */
public record FamilySensor(
    Family family,
    Map<String, double[]> values,
    int dimension,
    List<String> symbols,
    Optional<Reads> reads,
    Method method,
    Optional<DoubleUnaryOperator> sigmaOfTime,
    Coding coding,
    Map<String, String> sources)
    implements Sensor {

  public FamilySensor {
    Support support = family.support();
    if ((family.timing() != Timing.INSTANT || support == Support.EVENT)
        && !(family instanceof SensorLaw.Source)) {
      throw new InvalidModelException("a family of your own must read the state at an instant");
    }
    boolean needsSymbols =
        support == Support.SYMBOL && !(family.readsStateNames() && symbols.isEmpty());
    require(family, "symbols", needsSymbols, !symbols.isEmpty());
    Optional<Reads> implied = impliedReads(family);
    if (implied.isEmpty() || !implied.equals(reads)) {
      require(family, "reads", support == Support.INTEGRAL, reads.isPresent());
    }
    reads = implied.isPresent() ? implied : reads;
    Map<String, double[]> ordered = new LinkedHashMap<>();
    for (ParameterSpec spec : family.parameters()) {
      double[] numbers = values.get(spec.name());
      if (numbers != null || spec.defaultsToValues()) {
        ordered.put(spec.name(), numbers == null ? new double[0] : numbers);
        RangeChecks.check(family, spec, ordered.get(spec.name()), dimension);
      }
      require(
          family,
          spec.name(),
          !spec.isOptional() || numbers != null,
          ordered.containsKey(spec.name()));
    }
    values.keySet().forEach(name -> require(family, name, ordered.containsKey(name), true));
    values = Collections.unmodifiableMap(ordered);
    for (ParameterSpec spec : family.parameters()) {
      if (sources.containsKey(spec.name()) && spec.role() != Role.GIVEN) {
        throw new InvalidModelException(
            "sensor." + spec.name() + " cannot come from a column; give it an effect");
      }
    }
    sources = Collections.unmodifiableMap(new LinkedHashMap<>(sources));
    if (!coding.isEmpty() && support.hasColumns()) {
      throw new InvalidModelException(
          "sensor.codes: a code is the reading of one column; give each column a sensor, and the code to one of those");
    }
  }

  /**
   * Returns what a family reads that covers an interval and gives no choice: a count's increment.
   */
  public static Optional<Reads> impliedReads(Family family) {
    return family.timing() == Timing.INTERVAL && family.support() != Support.INTEGRAL
        ? Optional.of(Reads.INCREMENT)
        : Optional.empty();
  }

  /** Makes a sensor. One of parts takes their numbers, unless it is given others. */
  public static FamilySensor of(
      Family family,
      Map<String, double[]> values,
      int dimension,
      List<String> symbols,
      Optional<Reads> reads,
      Coding coding,
      Map<String, String> sources) {
    if (!(family instanceof Composite whole)) {
      return new FamilySensor(
          family,
          values,
          dimension,
          symbols,
          reads,
          Method.EXACT,
          Optional.empty(),
          coding,
          sources);
    }
    Map<String, double[]> all = whole.partValues();
    all.putAll(values);
    List<ReadingColumn> columns = whole.readingColumns();
    List<String> own = family.support() == Support.SYMBOL ? columns.get(0).symbols() : List.of();
    return new FamilySensor(
        family,
        all,
        Math.max(own.size(), columns.size()),
        own,
        reads,
        Method.EXACT,
        Optional.empty(),
        coding,
        whole.gather(FamilySensor::sources));
  }

  /** Checks the states that the sensor names, and gives it the chain's if those are its symbols. */
  public FamilySensor boundTo(Chain chain) {
    coding.check(chain);
    if (family instanceof Composite whole) {
      return of(whole.boundTo(chain), values, dimension, symbols, reads, coding, sources);
    }
    return family.readsStateNames()
        ? of(family, values, chain.states(), chain.stateNames(), reads, coding, sources)
        : this;
  }

  /** Returns a state's law, given its numbers. */
  public Distribution distribution(double[] numbers, Chain chain, int state) {
    Distribution law = StateFamily.of(family, numbers, dimension, chain, state);
    return coding.isEmpty()
        ? law
        : coding.over(law, readingColumns().get(0), chain.stateName(state));
  }

  /** Returns the key that makes a reading depend on more than its own instant; or nothing. */
  public String memory() {
    if (family.timing() != Timing.INSTANT) {
      return family.support() == Support.INTEGRAL ? "sensor.reads" : "sensor.kind: " + family;
    }
    if (lowpass().isPresent()) {
      return "sensor." + Responsive.RESPONSE;
    }
    for (ParameterSpec spec :
        family instanceof SensorLaw.Source ? specs() : List.<ParameterSpec>of()) {
      if (spec.isOptional()) {
        return "sensor." + spec.name();
      }
    }
    return "";
  }

  /** Returns whether a state always gives a code in place of what a parameter describes. */
  public boolean isCoded(ParameterSpec spec, String state) {
    return coding.codes().containsValue(state)
        || (spec.column() >= 0
            && ((Composite) family).members.get(spec.column()).codes().containsValue(state));
  }

  @Override
  public List<ReadingColumn> readingColumns() {
    if (family instanceof Composite whole && family.parts() == Family.Parts.COLUMNS) {
      return whole.readingColumns();
    }
    Support support =
        family.support() == Support.COUNTS
            ? Support.COUNT
            : family.support() == Support.VECTOR ? Support.REAL : family.support();
    return Collections.nCopies(width(), coding.column(support, symbols));
  }

  /** Returns how many numbers describe the expected reading. */
  public int means() {
    return firstMean(width());
  }

  @Override
  public Map<String, Sensor> parts() {
    return family instanceof Composite whole ? whole.split(values) : Map.of();
  }

  @Override
  public Map<String, List<String>> sets() {
    return coding.sets();
  }

  @Override
  public Map<String, String> codes() {
    return coding.codes();
  }

  @Override
  public List<String> entries(ParameterSpec spec) {
    if (spec.shape() == Shape.SCALAR || !spec.entries().isEmpty()) {
      return spec.entries();
    }
    return symbols.isEmpty()
        ? IntStream.rangeClosed(1, dimension).mapToObj(Integer::toString).toList()
        : symbols;
  }

  private static void require(Family family, String key, boolean wanted, boolean given) {
    if (wanted != given) {
      throw new InvalidModelException(
          (family.timing() == Timing.EVENT ? "an " : "a ")
              + family
              + " sensor "
              + (wanted ? "needs" : "has no")
              + " sensor."
              + key);
    }
  }

  public static List<String> checkedSymbols(List<String> symbols) {
    if (symbols.isEmpty() || new HashSet<>(symbols).size() != symbols.size()) {
      throw new InvalidModelException(
          "sensor.symbols is " + symbols + "; list at least one symbol, and each only once");
    }
    return List.copyOf(symbols);
  }

  /** Returns the specs of the parameters that are not left out. */
  public List<ParameterSpec> specs() {
    return family.parameters().stream().filter(spec -> values.containsKey(spec.name())).toList();
  }

  @Override
  public Optional<Lowpass> lowpass() {
    return family instanceof Responsive responsive ? responsive.lowpass() : Optional.empty();
  }

  /** Returns whether the level reaches the reading through taps or a filter. */
  public boolean hasResponse() {
    return family instanceof Responsive
        && (lowpass().isPresent() || values.containsKey(Responsive.RESPONSE));
  }

  @Override
  public String kind() {
    return family.name();
  }

  @Override
  public int width() {
    return family.support().hasColumns() ? dimension : 1;
  }

  @Override
  public List<String> parameterNames() {
    return List.copyOf(values.keySet());
  }

  @Override
  public double[] parameter(String name) {
    return given(name).clone();
  }

  double[] given(String name) {
    double[] numbers = values.get(name);
    if (numbers == null) {
      throw new IllegalArgumentException(
          "the sensor has no parameter '" + name + "'; it has " + parameterNames());
    }
    return numbers;
  }

  @Override
  public Sensor withParameter(String name, double... numbers) {
    var unused = given(name);
    Map<String, double[]> changed = new HashMap<>(values);
    changed.put(name, numbers.clone());
    return with(changed);
  }

  /** Returns this sensor with other numbers. */
  public FamilySensor with(Map<String, double[]> changed) {
    return new FamilySensor(
        family, changed, dimension, symbols, reads, method, sigmaOfTime, coding, sources);
  }

  @Override
  public Sensor withMethod(Method chosen) {
    if (Objects.requireNonNull(chosen) != Method.EXACT) {
      requireIntegral("a choice of method");
    }
    return new FamilySensor(
        family, values, dimension, symbols, reads, chosen, sigmaOfTime, coding, sources);
  }

  @Override
  public Sensor withSigma(DoubleUnaryOperator ofTime) {
    requireIntegral("a noise level that varies with time");
    return new FamilySensor(
        family, values, dimension, symbols, reads, method, Optional.of(ofTime), coding, sources);
  }

  private void requireIntegral(String what) {
    if (family.support() != Support.INTEGRAL) {
      throw new InvalidModelException(
          ("only an " + Family.forReadings(Support.INTEGRAL) + " sensor has " + what)
              + (", and this one is " + family));
    }
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(kind()).append(" sensor");
    values.forEach((name, numbers) -> text.append(", " + name + " " + Arrays.toString(numbers)));
    return text.toString();
  }

  /** Returns whether some readings are the names of states, or stand for them. */
  public boolean namesStates() {
    return family.readsStateNames()
        || !coding.isEmpty()
        || (family instanceof Composite whole
            && whole.members.stream().anyMatch(FamilySensor::namesStates));
  }

  /** Returns where a column's numbers start among those that describe the expected reading. */
  public int firstMean(int column) {
    return readingColumns().stream().limit(column).mapToInt(ReadingColumn::means).sum();
  }
}
