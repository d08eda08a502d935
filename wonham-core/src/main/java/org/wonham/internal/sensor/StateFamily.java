package org.wonham.internal.sensor;

import org.wonham.chain.Chain;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;

/** A family whose law needs to know which state it is of. */
public interface StateFamily {
  /** As {@link Family#distribution}. */
  Distribution distribution(double[] parameters, int dimension, Chain chain, int state);

  static Distribution of(
      Family family, double[] parameters, int dimension, Chain chain, int state) {
    return family instanceof StateFamily placed
        ? placed.distribution(parameters, dimension, chain, state)
        : family.distribution(parameters, dimension);
  }
}
