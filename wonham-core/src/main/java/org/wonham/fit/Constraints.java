package org.wonham.fit;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;

/**
 * What a fit must keep, beyond what its starting model already says.
 *
 * <p>The start says most of it. Rates and probabilities of zero stay zero. A sensor parameter given
 * as one number stays shared by all states. A stationary start stays tied to the chain, a uniform
 * one stays uniform, and a given initial law is estimated.
 */
public final class Constraints {
  private static final Constraints NONE =
      new Constraints(Set.of(), List.of(), List.of(), List.of(), false);

  private final Set<String> fixed;
  private final List<String> classes;

  private final List<List<String>> tied;
  private final List<String> perSequence;
  private final boolean reversible;

  private Constraints(
      Set<String> fixed,
      List<String> classes,
      List<List<String>> tied,
      List<String> perSequence,
      boolean reversible) {
    this.reversible = reversible;
    this.tied = tied;
    this.perSequence = perSequence;
    this.fixed = fixed;
    this.classes = classes;
  }

  /** {@return constraints that add nothing to the start's} */
  public static Constraints none() {
    return NONE;
  }

  /**
   * Freezes keys at their starting values.
   *
   * @param keys as in a model file: {@code initial}, {@code transitions}, {@code rates}, {@code
   *     values}, {@code sensor}, one parameter such as {@code sensor.sd}, {@code chains.NAME}, or
   *     one of its keys such as {@code chains.NAME.rates}; or {@code effects}. Names of states may
   *     follow, as in {@code rates.closed.open} and {@code effects.rates.age.closed.open}
   * @return constraints with these fixed keys in place of any before
   */
  public Constraints withFixed(Collection<String> keys) {
    return new Constraints(
        Collections.unmodifiableSet(new LinkedHashSet<>(keys)),
        classes,
        tied,
        perSequence,
        reversible);
  }

  /**
   * Makes the states of one class share their sensor parameters, as the closed states of an ion
   * channel share a level. They start from the class's average.
   *
   * @param classByState a class name for each state, or an empty list for no classes
   * @return constraints with these classes in place of any before
   */
  public Constraints withClasses(List<String> classByState) {
    return new Constraints(fixed, List.copyOf(classByState), tied, perSequence, reversible);
  }

  /** {@return the frozen keys} */
  public Set<String> fixed() {
    return fixed;
  }

  /** {@return each state's class, or an empty list} */
  public List<String> classes() {
    return classes;
  }

  /**
   * Keeps each group of numbers in the ratio that it starts in.
   *
   * @param groups of names as in {@link #withFixed}; each group holds numbers of one sort
   * @return constraints with these ties in place of any before
   */
  public Constraints withTied(List<List<String>> groups) {
    return new Constraints(
        fixed, classes, groups.stream().map(List::copyOf).toList(), perSequence, reversible);
  }

  /**
   * Gives each sequence its own value of some numbers, drawn toward the shared one by a spread that
   * is estimated. The recordings need {@linkplain org.wonham.Recording#withName names}.
   *
   * @param names as in {@link #withFixed}, but for effects
   * @return constraints with these in place of any before
   */
  public Constraints withPerSequence(List<String> names) {
    return new Constraints(fixed, classes, tied, List.copyOf(names), reversible);
  }

  /**
   * Keeps detailed balance in every chain: the moves round each cycle have the same product both
   * ways, at every value of any effects' terms. Each cycle costs a parameter. Every move needs its
   * reverse, and a start that is not balanced is brought to balance.
   *
   * @return these constraints and that one
   */
  public Constraints withReversible() {
    return new Constraints(fixed, classes, tied, perSequence, true);
  }

  /** {@return whether detailed balance is kept} */
  public boolean isReversible() {
    return reversible;
  }

  /** {@return the groups that keep their ratios} */
  public List<List<String>> tied() {
    return tied;
  }

  /** {@return the numbers of which each sequence has its own} */
  public List<String> perSequence() {
    return perSequence;
  }

  /**
   * Checks that these constraints name numbers that a model has, and can be kept.
   *
   * @param model a start
   * @throws org.wonham.InvalidModelException if not
   */
  public void check(Model model) {
    FreeParameters.check(model, this);
    perSequence.forEach(path -> new Names(new Layout(model)).beneath("per_sequence", path));
  }
}
