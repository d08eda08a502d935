/** Benchmarks of exact filters on large state spaces. */
@org.jspecify.annotations.NullMarked
package org.wonham.lab.large;
