package org.wonham.internal.family;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/** The families that have names. Of those that take the same readings, the first is the usual. */
public final class Catalogue {
  private static final Family[] IN_ORDER = {
    new Gaussian(),
    new StudentT(),
    new Laplace(),
    new Poisson(),
    new Categorical(),
    new MultivariateGaussian(),
    new Integrating(),
    new Gamma(),
    new LogNormal(),
    new ExponentialFamily(),
    new Weibull(),
    new Beta(),
    new VonMises(),
    new NegativeBinomial(),
    new Binomial(),
    new Multinomial(),
    new Mixture(Map.of()),
    new ColumnsFamily(Map.of()),
    new Observed(),
    new Counts(),
    Events.COLOURED,
  };

  public static final List<Family> FAMILIES = List.of(IN_ORDER);

  /** What to suggest when there are outliers. */
  public static final Family ROBUST = named("student-t");

  private Catalogue() {}

  public static Family named(String kind) {
    for (Family family : FAMILIES) {
      if (family.name().equals(kind)) {
        return family;
      }
    }
    throw new IllegalArgumentException(
        ("there is no sensor '" + kind + "'; the sensors are ")
            + FAMILIES.stream().map(Family::name).collect(Collectors.joining(", ")));
  }

  /** The forms that any family has. */
  public static List<Family> formsOf(Family family) {
    return ZeroInflated.suits(family) ? List.of(family, new ZeroInflated(family)) : List.of(family);
  }

  /** Falls back on the usual family for any number, if none is made for these readings. */
  public static Family usualFor(Support support) {
    return FAMILIES.stream().filter(f -> f.support() == support).findFirst().orElse(IN_ORDER[0]);
  }
}
