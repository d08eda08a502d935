package org.wonham.internal.family;

import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.internal.sensor.RowScore;
import org.wonham.internal.sensor.StateFamily;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.Support;

/** A state that is seen: the reading is its name. */
final class Observed extends Family implements StateFamily {
  Observed() {
    super("observed", "observed states", Support.SYMBOL);
  }

  @Override
  public double[] start(Moments moments) {
    return new double[0];
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    throw new InvalidModelException("an observed state has no law apart from its chain");
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension, Chain chain, int state) {
    double[] certain = new double[dimension];
    certain[state] = 1;
    return new Categorical.Law(certain) {
      @Override
      public Score newScore() {
        return new RowScore(0) {
          @Override
          protected void add(double reading, double weight) {}
        };
      }
    };
  }
}
