/** Benchmarks, peer comparisons and experiments, each a {@link org.wonham.lab.Study}. */
@org.jspecify.annotations.NullMarked
package org.wonham.lab;
