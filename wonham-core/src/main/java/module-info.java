/** Hidden Markov chains in discrete and continuous time: start at {@link org.wonham.Model}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The bounds module is built after this one.
module org.wonham.core {
  requires transitive org.jspecify;
  requires org.apache.commons.numbers.gamma;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.sampling;
  requires org.apache.commons.statistics.distribution;

  exports org.wonham;
  exports org.wonham.chain;
  exports org.wonham.fit;
  exports org.wonham.inference;
  exports org.wonham.sensor;
  exports org.wonham.simulate;
  exports org.wonham.internal.engine.result to
      org.wonham.bounds;
  exports org.wonham.internal.engine.step to
      org.wonham.bounds;
  exports org.wonham.internal.kernel to
      org.wonham.bounds;
  exports org.wonham.internal.sensor to
      org.wonham.bounds;
}
