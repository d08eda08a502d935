package org.wonham.spark;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.fit.Statistics;

/**
 * A running sum of statistics. Spark merges in whatever order tasks finish, and an optimiser
 * magnifies a change in the last bit, so the sum is kept to twice a double's digits and rounded
 * once.
 */
final class FleetTotals implements Serializable {
  private static final long serialVersionUID = 1;

  private double[] high = new double[0];
  private double[] low = new double[0];
  private @Nullable String fault;

  FleetTotals add(double[] terms) {
    if (high.length < terms.length) {
      high = new double[terms.length];
      low = new double[terms.length];
    }
    for (int i = 0; i < terms.length; i++) {
      double sum = high[i] + terms[i];
      double taken = sum - high[i];
      low[i] += Double.isFinite(sum) ? (high[i] - (sum - taken)) + (terms[i] - taken) : 0;
      high[i] = sum;
    }
    return this;
  }

  /** Notes a row that the model refuses. The least message wins, whatever the order. */
  FleetTotals fail(@Nullable String message) {
    if (message != null && (fault == null || message.compareTo(fault) < 0)) {
      fault = message;
    }
    return this;
  }

  FleetTotals merge(FleetTotals other) {
    return add(other.high).add(other.low).fail(other.fault);
  }

  /** Throws as a pass on one machine would, since a fit takes that to mean a step too far. */
  Statistics statistics() {
    if (fault != null) {
      throw new InvalidReadingException(0, fault);
    }
    double[] sums = new double[high.length];
    Arrays.setAll(sums, i -> high[i] + low[i]);
    return Statistics.fromArray(sums);
  }
}
