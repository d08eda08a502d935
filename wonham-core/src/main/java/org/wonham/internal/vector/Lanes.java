package org.wonham.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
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
  /** Tests set the property, to run the forms for other machines' vectors. */
  static final int WIDTH =
      Integer.getInteger("wonham.lanes", Math.min(8, DoubleVector.SPECIES_PREFERRED.length()));

  static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(WIDTH * Double.SIZE));

  static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);

  private Lanes() {}
}
