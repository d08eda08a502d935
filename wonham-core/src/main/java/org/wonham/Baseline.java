package org.wonham;

import java.util.List;
import org.wonham.internal.baseline.RoughBaseline;

/**
 * What an instrument adds to every reading: a smooth drift, mains hum, or both. This says only what
 * kind of curve that is. The curve belongs to a recording, and is estimated with its states.
 *
 * @param spacing the time between the knots of the drift's cubic spline; 0 for no drift
 * @param hum about the frequency of the hum, in cycles a unit of time; 0 for no hum
 */
public record Baseline(double spacing, double hum) {
  /** A baseline that adds nothing. */
  public static final Baseline NONE = new Baseline(0, 0);

  /**
   * Checks the numbers.
   *
   * @param spacing finite, and not negative
   * @param hum finite, and not negative
   */
  public Baseline {
    check("spacing", spacing, "the time between knots");
    check("hum", hum, "its frequency, such as 50");
  }

  private static void check(String key, double number, String meaning) {
    if (!(number >= 0 && number < Double.POSITIVE_INFINITY)) {
      throw new InvalidModelException("baseline." + key + " is " + number + "; give " + meaning);
    }
  }

  /**
   * {@return the drift and hum that some recordings seem to have, judged with no model} Slow
   * switching in much noise looks like drift too, so compare fits with and without it.
   *
   * @param recordings of one column
   */
  public static Baseline suggestedBy(List<Recording> recordings) {
    return RoughBaseline.suggestedBy(recordings);
  }

  /**
   * {@return a rough curve of this kind, found with no model} Its drift runs along the commonest
   * level.
   *
   * @param recording of one column
   */
  public double[] sketch(Recording recording) {
    return RoughBaseline.sketch(this, recording);
  }

  /** {@return whether this adds nothing} */
  public boolean isNone() {
    return spacing == 0 && hum == 0;
  }
}
