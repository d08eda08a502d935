package org.wonham.internal.covariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Sensor;

/**
 * One key of a model, such as {@code rates} or {@code sensor.mean}, seen as a full table: a row for
 * each state (one for {@code initial}), and in each some entries. This is where numbers get names.
 *
 * @param factor which chain of a product it belongs to (0 for a lone chain), or {@link #SENSOR}
 * @param chain that chain, or one of its copies; for the sensor, the whole
 */
public record Target(String key, ParameterSpec spec, int factor, Chain chain, Sensor sensor) {
  public static final int SENSOR = -1;
  public static final ParameterSpec RATES = ofChain("rates", Range.RATE);
  public static final ParameterSpec TRANSITIONS = ofChain("transitions", Range.SIMPLEX);
  public static final ParameterSpec INITIAL = ofChain("initial", Range.SIMPLEX);
  public static final ParameterSpec VALUES = ofChain("values", Range.REAL);

  private static ParameterSpec ofChain(String name, Range range) {
    return ParameterSpec.of(name, Role.LEVEL, range, Unit.NONE);
  }

  /** Lists a model's keys, in the order of its file. */
  public static List<Target> all(Chain chain, Sensor sensor) {
    List<Target> all = new ArrayList<>();
    List<Chain> factors = factors(chain);
    for (int f = 0; f < factors.size(); f++) {
      Chain own = factors.get(f).copy();
      String prefix = prefix(chain, own);
      for (ParameterSpec spec :
          List.of(VALUES, own.isContinuous() ? RATES : TRANSITIONS, INITIAL)) {
        all.add(new Target(prefix + spec.name(), spec, f, own, sensor));
      }
    }
    List<String> given = sensor.parameterNames();
    for (ParameterSpec spec : sensor.family().parameters()) {
      if (given.contains(spec.name())) {
        all.add(new Target("sensor." + spec.name(), spec, SENSOR, chain, sensor));
      }
    }
    return all;
  }

  /** Returns whether a chain's keys are under "chains", as a product's and named copies' are. */
  public static boolean isListed(Chain chain) {
    return !chain.factors().isEmpty() || (chain.copies() > 1 && !chain.name().isEmpty());
  }

  /** Returns what comes before the keys of a factor of a chain. */
  public static String prefix(Chain whole, Chain factor) {
    return isListed(whole) ? "chains." + factor.name() + "." : "";
  }

  public static List<Chain> factors(Chain chain) {
    return chain.factors().isEmpty() ? List.of(chain) : chain.factors();
  }

  /** Returns the keys that a path is above, at or beneath; or throws, with those there are. */
  public static List<Target> touched(Chain chain, Sensor sensor, String owner, String path) {
    List<Target> all = all(chain, sensor);
    List<Target> found =
        all.stream()
            .filter(target -> target.isWithin(path) || path.startsWith(target.key + "."))
            .toList();
    if (found.isEmpty()) {
      throw new InvalidModelException(
          owner
              + ": the model has no key '"
              + path
              + "'; its keys are "
              + String.join(", ", all.stream().map(Target::key).toList()));
    }
    return found;
  }

  /** Returns the one key of that name. */
  public static Target of(Model model, String key) {
    Target first = touched(model.chain(), model.sensor(), "parameter", key).get(0);
    if (!first.key.equals(key)) {
      throw new InvalidModelException(
          "'" + key + "' is not one whole parameter; name one such as " + first.key);
    }
    return first;
  }

  /** Returns whether a path names all of this. A chain's bare key names that of every chain. */
  public boolean isWithin(String path) {
    return covers(path, key) || (!isSensor() && spec.name().equals(path));
  }

  public static boolean covers(String path, String name) {
    return name.startsWith(path)
        && (name.length() == path.length() || name.charAt(path.length()) == '.');
  }

  public boolean isSensor() {
    return factor == SENSOR;
  }

  public boolean isMatrix() {
    return spec.equals(RATES) || spec.equals(TRANSITIONS);
  }

  public boolean isInitial() {
    return spec.equals(INITIAL);
  }

  public Link link() {
    return Link.of(spec);
  }

  /** Returns what the exponential of an effect on this is called; or nothing. */
  public String ratio() {
    return switch (link()) {
      case LOG -> isMatrix() ? "hazard ratio" : "ratio";
      case LOGIT, SOFTMAX -> "odds ratio";
      case IDENTITY, ARTANH -> "";
    };
  }

  public int rows() {
    return isSensor() || isMatrix() ? chain.states() : 1;
  }

  public int width() {
    return isSensor() ? spec.size(Math.max(1, sensor.entries(spec).size())) : chain.states();
  }

  public int size() {
    return Math.multiplyExact(rows(), width());
  }

  /** Returns whether one row serves every state. */
  public boolean isShared() {
    return isSensor()
        && sensor.parameter(spec.name()).length == width()
        && (rows() > 1 || spec.role() != Role.LEVEL);
  }

  /** Returns the whole table, row after row. The diagonal of rates holds 0. */
  public double[] numbers() {
    if (!isSensor() && !isMatrix()) {
      return isInitial() ? chain.initial() : chain.values();
    }
    double[] table = new double[size()];
    int n = chain.states();
    if (isMatrix()) {
      chain.matrix().forEachNonZero((i, j, value) -> table[i * n + j] = Math.max(0, value));
    } else {
      double[] own = sensor.parameter(spec.name());
      double[] given = own.length == 0 ? chain.values() : own;
      Arrays.setAll(table, k -> given[k % given.length]);
    }
    return table;
  }

  /**
   * Returns the entry of a row against which the others' odds are taken, or the diagonal of rates;
   * or −1.
   */
  public int reference(int row) {
    if (isMatrix()) {
      return row;
    }
    return link() != Link.SOFTMAX
        ? -1
        : spec.name().endsWith("probabilities") && row < width() && !isShared() ? row : 0;
  }

  /**
   * Returns what follows the key in a number's name: the row's state unless it is −1, and the
   * entry.
   */
  public String suffix(int row, int entry) {
    String state = row < 0 || (!isSensor() && !isMatrix()) ? "" : "." + chain.stateName(row);
    if (!isSensor()) {
      return state + "." + chain.stateName(entry);
    }
    List<String> names = sensor.entries(spec);
    return state
        + switch (spec.shape()) {
          case SCALAR -> "";
          case VECTOR -> "." + names.get(entry);
          case MATRIX ->
              "." + names.get(entry / names.size()) + "." + names.get(entry % names.size());
        };
  }

  /**
   * Returns whether a path names a number. A shared one goes by its name in any state, or in none.
   */
  public boolean names(String path, int row, int entry) {
    return isWithin(path)
        || covers(path, key + suffix(row, entry))
        || (isShared() && covers(path, key + suffix(-1, entry)));
  }

  /** Throws for a path that starts with this key and names nothing. */
  public InvalidModelException unknown(String owner, String path) {
    return new InvalidModelException(
        owner
            + ": '"
            + path
            + "' names no number; after '"
            + key
            + "' come names of states, as in "
            + key
            + suffix(0, isMatrix() ? Math.min(1, width() - 1) : 0));
  }

  /** Returns a model with this key's table replaced. A model's other keys stay as they are. */
  public Model set(Model model, double[] table) {
    int width = width();
    if (isSensor()) {
      boolean shared =
          isShared()
              && IntStream.range(width, table.length).allMatch(k -> table[k] == table[k % width]);
      return model.with(
          model.chain(),
          model.sensor().withParameter(spec.name(), shared ? Arrays.copyOf(table, width) : table));
    }
    List<Chain> factors = new ArrayList<>(factors(model.chain()));
    Chain old = factors.get(factor).copy();
    Chain changed =
        isMatrix()
            ? old.withMatrix(matrix(table))
            : isInitial() ? old.withInitial(table) : old.withValues(table);
    factors.set(factor, changed.withCopies(factors.get(factor).copies()));
    return model.with(
        model.chain().factors().isEmpty() ? factors.get(0) : Chain.product(factors),
        model.sensor());
  }

  /** Returns the matrix of a table, whose diagonal follows from the rest if it holds rates. */
  public Matrix matrix(double[] table) {
    int n = chain.states();
    double[][] rows = new double[n][];
    for (int i = 0; i < n; i++) {
      rows[i] = Arrays.copyOfRange(table, i * n, (i + 1) * n);
      if (chain.isContinuous()) {
        rows[i][i] = 0;
        rows[i][i] = 0 - Vectors.sum(rows[i]);
      }
    }
    return Matrix.dense(rows);
  }

  /** Replaces steps on the link's scale, one for each number, by the numbers that they lead to. */
  public double[] shifted(double[] base, double[] steps) {
    Link link = link();
    for (int at = 0, width = width(); at < steps.length; at += width) {
      link.shift(base, steps, at, width);
    }
    return steps;
  }
}
