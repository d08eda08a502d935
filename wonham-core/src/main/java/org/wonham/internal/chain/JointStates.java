package org.wonham.internal.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.kernel.Vectors;

/** The joint states of independent chains, numbered with the first chain varying slowest. */
public final class JointStates {
  private JointStates() {}

  /** Checks the factors of a product, flattens those that are products, and names the nameless. */
  public static List<Chain> factors(List<Chain> chains) {
    if (chains.isEmpty()) {
      throw new InvalidModelException("chains: the list is empty; give at least one chain");
    }
    List<Chain> factors = new ArrayList<>();
    for (Chain chain : chains) {
      factors.addAll(chain.factors().isEmpty() ? List.of(chain) : chain.factors());
    }
    List<String> names = new ArrayList<>();
    double states = 1;
    for (int k = 0; k < factors.size(); k++) {
      Chain factor = factors.get(k);
      if (factor.isContinuous() != factors.get(0).isContinuous()) {
        throw new InvalidModelException(
            "chains: some have rates and some have transitions; give them all the same kind");
      }
      String name = factor.name().isEmpty() ? "chain" + (k + 1) : factor.name();
      if (names.contains(name)) {
        throw new InvalidModelException(
            "chains: two are named '" + name + "'; give each its own name");
      }
      names.add(name);
      factors.set(k, factor.withName(name));
      states *= factor.states();
    }
    SizeLimits.requireStates(states);
    return List.copyOf(factors);
  }

  /** One number for each joint state, folded from one for each state of each factor. */
  public static double[] combine(
      List<Chain> factors, Function<Chain, double[]> part, DoubleBinaryOperator fold) {
    double[] joint = part.apply(factors.get(0));
    for (Chain factor : factors.subList(1, factors.size())) {
      joint = Vectors.outer(joint, part.apply(factor), fold);
    }
    return joint;
  }

  /** The name of a joint state: the names of its factors' states, joined by underscores. */
  public static String name(List<Chain> factors, int state) {
    String[] parts = new String[factors.size()];
    int rest = state;
    for (int k = parts.length - 1; k >= 0; k--) {
      Chain factor = factors.get(k);
      parts[k] = factor.stateName(rest % factor.states());
      rest /= factor.states();
    }
    return String.join("_", parts);
  }
}
