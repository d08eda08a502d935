package org.wonham.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape that the kernels share: the machine's widest, up to eight doubles. A second
 * shape anywhere in the process can make JDK 17 box vectors in every kernel, at many times the
 * cost.
 *
 * <p>JDK 17 also loses the class of a reinterpreted vector. Such a vector is only an argument, or
 * the receiver of {@code lanewise} with another vector, whose call the JVM profiles. With {@code
 * add} and its like, whether it is boxed would depend on what else the process has run. The same
 * befalls a method of over about forty vector operations, where the compiler stops inlining.
 */
final class Lanes {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);

  static final int WIDTH = SPECIES.length();

  private Lanes() {}
}
