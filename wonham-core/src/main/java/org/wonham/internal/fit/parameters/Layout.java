package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.Copies;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Sensor;

/**
 * Lists a model's numbers in one array, and makes a model of the same shape from such an array. A
 * chain that has copies is listed by one copy's numbers, but in a {@link #joint} layout.
 */
public final class Layout {
  public final Model model;
  public final StateParameters parameters;
  public final int states;

  /** The independent chains, or one copy of each: the chain itself, if it is not a product. */
  public final List<Chain> factors;

  public final List<Sparsity> sparsities = new ArrayList<>();
  public final List<Section> sections = new ArrayList<>();
  private final List<double[]> contents = new ArrayList<>();

  /** Those of one copy, even in a joint layout. */
  private final List<Sparsity> ownSparsities = new ArrayList<>();

  private final boolean isJoint;

  /** The chains with all their copies. */
  private final List<Chain> wholes;

  private int size;
  private volatile @Nullable Layout joint;

  public Layout(Model model) {
    this(model, new StateParameters(model), false);
  }

  private Layout(Model model, StateParameters parameters, boolean isJoint) {
    this.model = model;
    this.parameters = parameters;
    this.isJoint = isJoint;
    states = model.states();
    wholes = Target.factors(model.chain());
    factors = isJoint ? wholes : wholes.stream().map(Chain::copy).toList();
    for (int f = 0; f < factors.size(); f++) {
      Chain chain = factors.get(f).copy();
      Sparsity sparsity = new Sparsity(chain);
      sparsities.add(sparsity);
      ownSparsities.add(sparsity);
      String prefix = Target.prefix(model.chain(), chain);
      if (meansAreSums()) {
        add(prefix, Target.VALUES, f, chain.values());
      }
      add(prefix, chain.isContinuous() ? Target.RATES : Target.TRANSITIONS, f, sparsity.values);
      add(prefix, Target.INITIAL, f, chain.initial());
    }
    for (ParameterSpec spec : parameters.sensor().specs()) {
      add("sensor.", spec, Section.SENSOR, parameters.byState(spec));
    }
    for (Effect effect : model.effects()) {
      sections.add(
          new Section(
              keyOf(effect), Section.COEFFICIENT, Section.EFFECT, size, effect.values().length, 1));
      contents.add(effect.values());
      size += effect.values().length;
    }
    for (int f = 0; f < factors.size(); f++) {
      Chain chain = factors.get(f);
      if (chain.copies() > 1) {
        sparsities.set(f, new Sparsity(chain));
        ParameterSpec moves = chain.isContinuous() ? Target.RATES : Target.TRANSITIONS;
        add("joint." + f + ".", moves, f, sparsities.get(f).values);
        add("joint." + f + ".", Target.INITIAL, f, chain.initial());
      }
    }
  }

  /**
   * The layout for a pass over the data, which sees the joint states of any copies. Their moves and
   * starts have sections after all of this one's, and its factors, matrices and initial laws are
   * theirs.
   */
  public Layout joint() {
    Layout known = hasCopies() ? joint : this;
    if (known == null) {
      known = new Layout(model, parameters, true);
      joint = known;
    }
    return known;
  }

  /** How many copies of a factor the model's states count. */
  public int copies(int factor) {
    return isJoint ? 1 : wholes.get(factor).copies();
  }

  public boolean hasCopies() {
    return IntStream.range(0, factors.size()).anyMatch(factor -> copies(factor) > 1);
  }

  public static String keyOf(Effect effect) {
    return "effects." + effect.parameter() + "." + effect.term();
  }

  public Section section(String key) {
    return sections.stream().filter(section -> section.key().equals(key)).findFirst().orElseThrow();
  }

  /** The effect whose numbers a section holds. */
  public Effect effect(Section section) {
    return model.effects().stream()
        .filter(effect -> keyOf(effect).equals(section.key()))
        .findFirst()
        .orElseThrow();
  }

  /** The parameter that a section holds, or that its effect is on. */
  public Target target(Section section) {
    return Target.of(model, section.isEffect() ? effect(section).parameter() : section.key());
  }

  /**
   * The place of a section's k-th number in its target's table; for a shared effect, in the first
   * row.
   */
  public int cell(Section section, int k) {
    if (!section.isMatrix()) {
      return k;
    }
    Sparsity sparsity = ownSparsities.get(section.factor());
    return sparsity.from[k] * sparsity.states + sparsity.to[k];
  }

  private void add(String prefix, ParameterSpec spec, int factor, double[] numbers) {
    int width = factor == Section.SENSOR ? numbers.length / states : 1;
    sections.add(new Section(prefix + spec.name(), spec, factor, size, numbers.length, width));
    contents.add(numbers);
    size += numbers.length;
  }

  public int size() {
    return size;
  }

  /** Whether the model's states are joint states of the factors, or of copies of them. */
  public boolean isProduct() {
    return !model.chain().factors().isEmpty() || hasCopies();
  }

  /** Whether the sensor's means are sums of the values of several chains or copies. */
  boolean meansAreSums() {
    return (!model.chain().factors().isEmpty() || model.chain().copies() > 1)
        && meanFollowsValues();
  }

  /** Whether the sensor leaves its means to the chain's values. */
  boolean meanFollowsValues() {
    double[] mean = parameters.sensor().values().get("mean");
    return mean != null && mean.length == 0;
  }

  /** The section of those means, or of the ones given in their place. */
  public Optional<Section> means() {
    return sections.stream().filter(section -> section.spec().defaultsToValues()).findFirst();
  }

  /** Whether one number, or one matrix, of this section serves every state. */
  public boolean isShared(Section section) {
    return section.isSensor()
        && model.sensor().parameter(section.name()).length == section.width()
        && (states > 1 || section.spec().role() != Role.LEVEL);
  }

  private Section section(int factor, ParameterSpec spec) {
    for (int s = sections.size() - 1; s >= 0; s--) {
      Section section = sections.get(s);
      if (section.factor() == factor && section.spec().equals(spec)) {
        return section;
      }
    }
    throw new IllegalStateException("the model has no " + spec.name());
  }

  public Section initial(int factor) {
    return section(factor, Target.INITIAL);
  }

  public Section matrix(int factor) {
    return section(factor, sparsities.get(factor).continuous ? Target.RATES : Target.TRANSITIONS);
  }

  public Section sectionAt(int place) {
    return sections.stream().filter(section -> place < section.end()).findFirst().orElseThrow();
  }

  /** The model's own numbers under one key. The caller must not change them. */
  public double[] contents(Section section) {
    int place = 0;
    while (!sections.get(place).key().equals(section.key())) {
      place++;
    }
    return contents.get(place);
  }

  public double[] numbers() {
    double[] numbers = new double[size];
    for (int s = 0; s < sections.size(); s++) {
      Section section = sections.get(s);
      System.arraycopy(contents.get(s), 0, numbers, section.offset(), section.length());
    }
    return numbers;
  }

  /** How many joint states pass before a factor's state changes. */
  public int stride(int factor) {
    int stride = 1;
    for (int f = factor + 1; f < factors.size(); f++) {
      stride *= wholes.get(f).states();
    }
    return stride;
  }

  /** Sums a vector over the joint states, for each state of a factor, once for each copy in it. */
  public double[] marginal(double[] joint, int factor) {
    double[] marginal = new double[wholes.get(factor).states()];
    int stride = stride(factor);
    for (int state = 0; state < states; state++) {
      marginal[state / stride % marginal.length] += joint[state];
    }
    return copies(factor) > 1 ? Copies.of(wholes.get(factor)).expected(marginal) : marginal;
  }

  /** A model with this one's shape, names and kind of start, and those numbers. */
  public Model build(double[] numbers) {
    List<Chain> chains = new ArrayList<>();
    for (int f = 0; f < factors.size(); f++) {
      chains.add(factor(f, numbers).withCopies(copies(f)));
    }
    Chain chain = model.chain().factors().isEmpty() ? chains.get(0) : Chain.product(chains);
    Sensor sensor = model.sensor();
    for (Section section : sections) {
      double[] part = section.isSensor() ? section.of(numbers) : contents(section);
      if (Arrays.equals(part, contents(section))) {
        continue;
      }
      if (section.spec().defaultsToValues() && meanFollowsValues()) {
        chain = chain.withValues(part);
      }
      sensor =
          sensor.withParameter(
              section.name(), isShared(section) ? Arrays.copyOf(part, section.width()) : part);
    }
    Model built = model.with(chain, sensor);
    return model.effects().isEmpty()
        ? built
        : built.withEffects(
            model.effects().stream()
                .map(
                    old ->
                        Effect.of(old.parameter(), old.term(), section(keyOf(old)).of(numbers))
                            .withCentre(old.centre()))
                .toList());
  }

  /** One of the factors, or one copy of it, with those numbers. */
  public Chain factor(int factor, double[] numbers) {
    Chain old = factors.get(factor);
    Sparsity sparsity = sparsities.get(factor);
    double[] entries = matrix(factor).of(numbers);
    Chain chain =
        old.isContinuous()
            ? Chain.withRates(sparsity.matrixOf(entries))
            : Chain.withTransitions(sparsity.matrixOf(entries));
    chain =
        chain
            .withName(old.name())
            .withStateNames(IntStream.range(0, old.states()).mapToObj(old::stateName).toList())
            .withValues(meansAreSums() ? section(factor, Target.VALUES).of(numbers) : old.values());
    return switch (old.start()) {
      case STATIONARY -> chain;
      case UNIFORM -> chain.withUniformInitial();
      case GIVEN -> chain.withInitial(initial(factor).of(numbers));
    };
  }
}
