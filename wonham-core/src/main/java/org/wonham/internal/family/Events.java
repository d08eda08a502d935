package org.wonham.internal.family;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.wonham.internal.photon.EventsLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** Rows that are events, which come at a rate that the state sets, and may have colours. */
final class Events extends Family implements SensorLaw.Source {
  private static final ParameterSpec RATE =
      ParameterSpec.of("rate", Role.LEVEL, Range.RATE, Unit.NONE);
  private static final Family COLOURS = new Categorical();
  private static final Events PLAIN = new Events("events in time", Support.EVENT, RATE);

  static final Events COLOURED =
      new Events("coloured events", Support.SYMBOL, RATE, COLOURS.parameters().get(0));

  private Events(String title, Support support, ParameterSpec... parameters) {
    super("events", title, support, parameters);
  }

  @Override
  public Timing timing() {
    return Timing.EVENT;
  }

  @Override
  public List<Family> forms() {
    return List.of(PLAIN, COLOURED);
  }

  /** That of an event's colour; or without colours, of the events in a unit of time. */
  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return support() == Support.EVENT
        ? Poisson.withMean(parameters[0])
        : COLOURS.distribution(Arrays.copyOfRange(parameters, 1, parameters.length), dimension);
  }

  @Override
  public double[] start(Moments moments) {
    double[] colours = support() == Support.EVENT ? new double[0] : COLOURS.start(moments);
    return DoubleStream.concat(DoubleStream.of(1 / moments.interval()), Arrays.stream(colours))
        .toArray();
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    return new EventsLaw(parameters);
  }
}
