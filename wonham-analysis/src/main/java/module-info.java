/** The model search and the report: start at {@link org.wonham.analysis.Analysis}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("requires-automatic")
module org.wonham.analysis {
  requires transitive org.wonham.io;
  requires ejml.core;
  requires ejml.ddense;
  requires org.apache.commons.statistics.distribution;

  exports org.wonham.analysis;
}
