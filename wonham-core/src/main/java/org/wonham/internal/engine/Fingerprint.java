package org.wonham.internal.engine;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.sensor.Sensor;

/**
 * The SHA-256 digest of the numbers that define a model, as they were given. Stored snapshots hold
 * it, so it can never change; it leaves out states' names, and anything computed, such as a
 * stationary law.
 */
public final class Fingerprint {
  private final MessageDigest digest;

  /** Numbers wait here, since the digest is several times quicker on many at once. */
  private final ByteBuffer waiting = ByteBuffer.allocate(128 * Double.BYTES);

  private Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }

  public static byte[] of(BoundSensor bound, Sensor sensor) {
    Fingerprint print = new Fingerprint();
    print.add(bound.shownChain());
    print.add(sensor.kind());
    print.add(sensor.method().name());
    print.add(sensor.reads().isPresent() ? sensor.reads().get().name() : "");
    for (String symbol : sensor.symbols()) {
      print.add(symbol);
    }
    for (String name : sensor.parameterNames()) {
      print.add(name);
      print.add(sensor.parameter(name));
    }
    print.addCoding(sensor, bound.shownChain());
    bound.extras().forEach(print::add);
    print.flush();
    return print.digest.digest();
  }

  /** Adds nothing for a sensor that has no parts, and names no states or columns. */
  private void addCoding(Sensor sensor, Chain chain) {
    sensor.codes().forEach((code, state) -> add(code + " is " + chain.stateNames().indexOf(state)));
    sensor
        .sets()
        .forEach(
            (set, states) ->
                add(
                    set
                        + " is one of "
                        + states.stream().map(chain.stateNames()::indexOf).toList()));
    sensor.sources().forEach((name, column) -> add(name + " from " + column));
    sensor
        .parts()
        .values()
        .forEach(
            part -> {
              add(part.kind() + part.symbols());
              addCoding(part, chain);
            });
  }

  private void add(Chain chain) {
    add(chain.states());
    add(chain.isContinuous() ? "rates" : "transitions");
    add(chain.values());
    add(chain.start().name());
    if (chain.start() == Chain.Start.GIVEN && chain.factors().isEmpty()) {
      add(chain.initial());
    }
    for (Chain factor : chain.factors()) {
      add(factor);
    }
    if (chain.factors().isEmpty()) {
      add(chain.matrix(), chain.isContinuous());
    }
  }

  private void add(Matrix matrix, boolean rates) {
    if (matrix.structure() == Matrix.Structure.LOW_RANK) {
      for (double[][] factor : new double[][][] {matrix.left(), matrix.right()}) {
        for (double[] row : factor) {
          add(row);
        }
      }
      return;
    }
    matrix.forEachNonZero(
        (i, j, value) -> {
          // The diagonal of rates follows from the rest.
          if (i != j || !rates) {
            add(i);
            add(j);
            add(value);
          }
        });
  }

  private void add(String text) {
    add(text.length());
    flush();
    digest.update(text.getBytes(StandardCharsets.UTF_8));
  }

  private void add(double[] numbers) {
    add(numbers.length);
    for (double number : numbers) {
      add(number);
    }
  }

  private void add(double number) {
    // Adding zero makes −0 and 0 one number.
    if (!waiting.putDouble(number + 0.0).hasRemaining()) {
      flush();
    }
  }

  private void flush() {
    digest.update(waiting.array(), 0, waiting.position());
    waiting.clear();
  }
}
