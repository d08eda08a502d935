/**
 * Many sequences on Apache Spark: {@link org.wonham.spark.HiddenMarkovModel} filters, smooths,
 * decodes and scores them, and {@link org.wonham.spark.HiddenMarkov} fits models to them.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.spark;
