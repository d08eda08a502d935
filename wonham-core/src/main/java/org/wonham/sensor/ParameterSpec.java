package org.wonham.sensor;

import java.util.List;
import java.util.function.Consumer;

/** One parameter of a {@link Family}. Immutable. */
public final class ParameterSpec {
  /** What a parameter does, which settles whether states share it in a fit with no start. */
  public enum Role {
    /** It tells states apart, so each has its own. */
    LEVEL,
    /** It is the size of the noise: shared unless asked otherwise, and kept from collapsing. */
    SPREAD,
    /** Anything else; shared. */
    SHAPE,
    /** It is known, like a number of trials: never fitted, and it may come from a column. */
    GIVEN
  }

  /** The values that a parameter can take. A fit stays inside them. */
  public enum Range {
    /** Any number. */
    REAL,
    /** Above zero. */
    POSITIVE,
    /** Zero or above. A fit may end at zero, and keeps a zero that it starts with. */
    RATE,
    /** From 0 to 1. A fit keeps a 0 or a 1 that it starts with. */
    PROBABILITY,
    /** Strictly between −1 and 1. */
    CORRELATION,
    /** In radians. A fit gives it between −π and π. */
    ANGLE,
    /** A vector of probabilities that sum to 1. */
    SIMPLEX,
    /** A symmetric positive definite matrix. */
    COVARIANCE
  }

  /** How many numbers one state has. */
  public enum Shape {
    /** One. */
    SCALAR,
    /** One for each column or symbol. */
    VECTOR,
    /** One for each pair of columns, row after row. */
    MATRIX
  }

  /** How a parameter changes with the unit of the readings. */
  public enum Unit {
    /** It does not. */
    NONE,
    /** As a reading does. */
    READING,
    /** As its square. */
    READING_SQUARED,
    /** As a reading does, and with the root of the unit of time. */
    READING_ROOT_TIME
  }

  private final Role role;
  private final Range range;
  private final Unit unit;

  // These change only while a new spec is being made.
  private String name;
  private Shape shape;
  private boolean optional;
  private boolean kinked;
  private boolean narrowing;
  private int column = -1;

  /** What the entries of a part's vector are called; empty if the sensor's dimension holds. */
  private List<String> entries = List.of();

  private double least;
  private double greatest = Double.POSITIVE_INFINITY;
  private String adviceAtGreatest = "";

  private ParameterSpec(String name, Role role, Range range, Unit unit) {
    this.name = name;
    this.role = role;
    this.range = range;
    this.unit = unit;
    shape =
        range == Range.SIMPLEX
            ? Shape.VECTOR
            : range == Range.COVARIANCE ? Shape.MATRIX : Shape.SCALAR;
  }

  /**
   * {@return a parameter: a vector if a simplex, a matrix if a covariance, and otherwise a number}
   *
   * @param name letters, digits and underscores
   * @param role what it does
   * @param range the values that it can take
   * @param unit how it changes with the unit of the readings
   */
  public static ParameterSpec of(String name, Role role, Range range, Unit unit) {
    if (!name.matches("[\\p{L}\\d_]+")) {
      throw new IllegalArgumentException(
          "'" + name + "' cannot name a parameter; use letters, digits and underscores");
    }
    return new ParameterSpec(name, role, range, unit);
  }

  /** {@return this parameter, with a number for each column} */
  public ParameterSpec byColumn() {
    return with(shape == Shape.SCALAR, "one number", next -> next.shape = Shape.VECTOR);
  }

  /** {@return this parameter, which a sensor may leave out} */
  public ParameterSpec optional() {
    return with(
        role == Role.SHAPE || role == Role.GIVEN, "a shape or given", next -> next.optional = true);
  }

  /** {@return this parameter, by which the density's derivative jumps as it passes a reading} */
  public ParameterSpec kinked() {
    return with(role == Role.LEVEL, "a level", next -> next.kinked = true);
  }

  /**
   * {@return this positive parameter, which a fit seeks only between limits}
   *
   * @param least the lower limit, 0 for none
   * @param greatest the upper limit
   * @param advice what the fit's notes say if the estimate reaches the upper limit; may be empty
   */
  public ParameterSpec soughtBetween(double least, double greatest, String advice) {
    return with(
        range == Range.POSITIVE && least >= 0 && greatest > least,
        "positive, with its limits in order",
        next -> {
          next.least = least;
          next.greatest = greatest;
          next.adviceAtGreatest = advice;
        });
  }

  /** {@return this spread, of which more means less noise, as with a precision} */
  public ParameterSpec narrowing() {
    return with(role == Role.SPREAD, "a spread", next -> next.narrowing = true);
  }

  /**
   * {@return this parameter as one of a sensor that is made of others}
   *
   * @param prefix goes before its name
   * @param column the one column of readings that it describes, or −1
   * @param entries the names of its columns or symbols, which fix their number
   */
  public ParameterSpec inPart(String prefix, int column, List<String> entries) {
    return with(
        true,
        "",
        next -> {
          next.name = prefix + name;
          next.column = Math.max(column, this.column);
          next.entries = this.entries.isEmpty() ? List.copyOf(entries) : this.entries;
        });
  }

  private ParameterSpec with(boolean allowed, String needed, Consumer<ParameterSpec> change) {
    if (!allowed) {
      throw new IllegalArgumentException("for that, '" + name + "' would have to be " + needed);
    }
    ParameterSpec next = new ParameterSpec(name, role, range, unit);
    next.shape = shape;
    next.optional = optional;
    next.kinked = kinked;
    next.narrowing = narrowing;
    next.column = column;
    next.entries = entries;
    next.least = least;
    next.greatest = greatest;
    next.adviceAtGreatest = adviceAtGreatest;
    change.accept(next);
    return next;
  }

  /** {@return its key under {@code sensor} in a model file} */
  public String name() {
    return name;
  }

  /** {@return what it does} */
  public Role role() {
    return role;
  }

  /** {@return the values that it can take} */
  public Range range() {
    return range;
  }

  /** {@return how it changes with the unit of the readings} */
  public Unit unit() {
    return unit;
  }

  /** {@return whether a state has a number, a vector or a matrix} */
  public Shape shape() {
    return shape;
  }

  /**
   * {@return how many numbers a state has}
   *
   * @param dimension the number of columns, or of symbols
   */
  public int size(int dimension) {
    int length = entries.isEmpty() ? dimension : entries.size();
    return shape == Shape.SCALAR ? 1 : shape == Shape.VECTOR ? length : length * length;
  }

  /** {@return whether a sensor may leave it out} */
  public boolean isOptional() {
    return optional;
  }

  /** {@return whether it is the chain's values unless given: true of a one-number {@code mean}} */
  public boolean defaultsToValues() {
    return name.equals("mean") && role == Role.LEVEL && shape == Shape.SCALAR;
  }

  /** {@return whether the density's derivative by it jumps as it passes a reading} */
  public boolean isKinked() {
    return kinked;
  }

  /** {@return the least value that a fit tries for a positive parameter} */
  public double least() {
    return least;
  }

  /** {@return the greatest} */
  public double greatest() {
    return greatest;
  }

  /** {@return what a fit's notes say if it ends there; may be empty} */
  public String adviceAtGreatest() {
    return adviceAtGreatest;
  }

  /** {@return whether more of this spread means less noise} */
  public boolean isNarrowing() {
    return narrowing;
  }

  /** {@return the one column of readings that it describes, in a sensor of parts; otherwise −1} */
  public int column() {
    return column;
  }

  /** {@return the names of its columns or symbols, in a sensor of parts; otherwise none} */
  public List<String> entries() {
    return entries;
  }
}
