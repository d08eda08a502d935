package org.wonham.internal.chain;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.structure.CommunicatingClasses;
import org.wonham.internal.chain.structure.Dobrushin;
import org.wonham.internal.kernel.Vectors;

/** Independent chains together, whose properties are worked out from the factors'. */
public final class ProductProcess implements MarkovProcess {
  private final List<Chain> factors;
  private final int states;

  /** The factors with more than one state; the others change nothing. */
  private final List<Chain> moving;

  /** Takes the factors, slowest first. */
  public ProductProcess(List<Chain> factors) {
    this.factors = factors;
    states = factors.stream().mapToInt(Chain::states).reduce(1, Math::multiplyExact);
    moving = factors.stream().filter(factor -> factor.states() > 1).toList();
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public boolean isContinuous() {
    return factors.get(0).isContinuous();
  }

  private static MatrixProcess process(Chain factor) {
    return new MatrixProcess(factor.matrix(), factor.isContinuous());
  }

  @Override
  public double[] stationary() {
    return JointStates.combine(factors, Chain::stationary, (a, b) -> a * b);
  }

  @Override
  public double[] leaving() {
    return JointStates.combine(
        factors,
        factor -> process(factor).leaving(),
        isContinuous() ? Double::sum : (a, b) -> a + b * (1 - a));
  }

  /** Factors whose periods share a divisor stay in step for ever. */
  @Override
  public boolean isIrreducible() {
    int period = 1;
    for (Chain factor : moving) {
      if (!factor.isIrreducible()) {
        return false;
      }
      int own = process(factor).period();
      if (CommunicatingClasses.gcd(period, own) != 1) {
        return false;
      }
      period *= own;
    }
    return true;
  }

  @Override
  public boolean isReversible() {
    return moving.stream().allMatch(Chain::isReversible);
  }

  /**
   * Writing out the minors shows that A ⊗ B is TP2 only if A is the identity and B is TP2, or A is
   * TP2 and the rows of B are all the same.
   */
  @Override
  public boolean isTp2() {
    List<Chain> rest = moving.stream().dropWhile(ProductProcess::isFrozen).toList();
    return rest.isEmpty()
        || (rest.get(0).isTp2() && rest.stream().skip(1).allMatch(ProductProcess::isMemoryless));
  }

  private static boolean isFrozen(Chain factor) {
    return Arrays.stream(process(factor).leaving()).allMatch(leaving -> leaving == 0);
  }

  private static boolean isMemoryless(Chain factor) {
    double[] first = factor.matrix().row(0);
    return !factor.isContinuous()
        && IntStream.range(1, factor.states())
            .allMatch(i -> Arrays.equals(factor.matrix().row(i), first));
  }

  @Override
  public double dobrushin() {
    if (moving.size() == 1) {
      return moving.get(0).dobrushin();
    }
    if (moving.stream().anyMatch(factor -> factor.states() > 1024)) {
      throw Dobrushin.tooLarge(states);
    }
    return Dobrushin.ofProduct(moving.stream().map(f -> f.transitionsOver(1)).toList(), states);
  }

  /** Two copies meet if all their factors do. */
  @Override
  public double dobrushinBound() {
    return moving.stream().mapToDouble(Chain::dobrushinBound).reduce(0, (a, b) -> a + b * (1 - a));
  }

  @Override
  public double[][] transitionsOver(double interval) {
    double[][] joint = {{1}};
    for (Chain factor : moving) {
      joint = Vectors.kronecker(joint, factor.transitionsOver(interval));
    }
    return joint;
  }
}
