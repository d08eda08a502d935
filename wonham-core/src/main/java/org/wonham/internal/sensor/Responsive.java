package org.wonham.internal.sensor;

import java.util.Optional;
import org.wonham.sensor.Family;
import org.wonham.sensor.Lowpass;

/** A family whose level may reach the reading through an amplifier's filter. */
public interface Responsive {
  /** The parameter that holds the filter's taps. All states share it, and it has its own length. */
  String RESPONSE = "response";

  /** Returns the form whose response has so many taps. */
  Family withTaps(int taps);

  /** Returns the form whose response follows from a known filter. */
  Family behind(Lowpass filter);

  Optional<Lowpass> lowpass();
}
