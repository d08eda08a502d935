package org.wonham.internal.sensor;

import java.util.HashSet;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.pass.DiscreteDraws;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.Sensor;

/** A reading that is one of a few symbols. */
public final class CategoricalSensor extends BaseSensor {
  private static final String KEY = "probabilities";

  private final List<String> symbols;

  private CategoricalSensor(List<String> symbols, Parameters parameters) {
    super("categorical", parameters);
    this.symbols = symbols;
    double[] probabilities = parameters.get(KEY);
    int count = symbols.size();
    if (probabilities.length % count != 0) {
      throw new InvalidModelException("sensor.probabilities needs a column for each symbol");
    }
    for (int row = 0; row < probabilities.length / count; row++) {
      double total = 0;
      for (int k = row * count; k < (row + 1) * count; k++) {
        if (probabilities[k] < 0) {
          throw Parameters.outOfRange(KEY, probabilities[k], "at least 0");
        }
        total += probabilities[k];
      }
      if (Math.abs(total - 1) > 1e-9) {
        throw new InvalidModelException(
            "sensor.probabilities: row "
                + (row + 1)
                + " sums to "
                + total
                + "; a row is a state's law over the symbols, and must sum to 1");
      }
    }
  }

  public static Sensor of(List<String> symbols, double[][] probabilities) {
    if (symbols.isEmpty() || new HashSet<>(symbols).size() != symbols.size()) {
      throw new InvalidModelException(
          "sensor.symbols is " + symbols + "; list at least one symbol, and each only once");
    }
    double[] flat = Rows.flatten(KEY, probabilities, symbols.size(), "one for each symbol");
    return new CategoricalSensor(List.copyOf(symbols), Parameters.of(KEY, flat));
  }

  @Override
  public List<String> symbols() {
    return symbols;
  }

  @Override
  protected Sensor with(Parameters changed) {
    return new CategoricalSensor(symbols, changed);
  }

  @Override
  public PointLaw bind(Chain chain) {
    return new Law(chain, Rows.byState(KEY, parameters.get(KEY), symbols.size(), chain.states()));
  }

  /** Its expected reading is the probability of each symbol. */
  private static final class Law extends PointLaw {
    private final int symbols;

    /** By symbol and then by state. */
    private final double[] logs;

    Law(Chain chain, double[] probabilities) {
      super(chain, probabilities);
      symbols = probabilities.length / states;
      logs = new double[probabilities.length];
      for (int k = 0; k < logs.length; k++) {
        logs[(k % symbols) * states + k / symbols] = Math.log(probabilities[k]);
      }
    }

    @Override
    public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
      for (int r = 0; r < block.count; r++) {
        double y = block.readings[r];
        if (y < 0 || y >= symbols || y > Math.floor(y)) {
          throw new InvalidReadingException(
              block.firstRow + r,
              "the reading is " + y + "; give the index of a symbol, from 0 to " + (symbols - 1));
        }
        for (int i = 0; i < states; i++) {
          out[r * rowStride + i * stateStride] = Double.isNaN(y) ? 0 : logs[((int) y) * states + i];
        }
      }
    }

    @Override
    public void draw(int state, UniformRandomProvider random, double[] out, int at) {
      out[at] = DiscreteDraws.index(means, state * symbols, symbols, random.nextDouble());
    }
  }
}
