package org.wonham.cli.option;

/** The values of {@code --method} that are filters of their own, which only {@code filter} runs. */
public enum Estimator {
  /** The best estimate that is linear in the readings. */
  LINEAR,
  /** Sampled predictions, clipped between those of the bounding filters. */
  IMPORTANCE,
  IMPORTANCE_UNCLIPPED,
  /** The lower bounding filter, sampled from its singular vectors. */
  IMPORTANCE_LOWER,
  IMPORTANCE_UPPER
}
