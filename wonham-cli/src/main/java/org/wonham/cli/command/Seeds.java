package org.wonham.cli.command;

import java.util.SplittableRandom;

/** Gives each sequence its own random numbers, whichever thread it runs on. */
final class Seeds {
  private Seeds() {}

  /** The first sequence has the seed itself, so the command and the library agree. */
  static long of(long seed, int sequence) {
    return sequence == 0 ? seed : seed ^ new SplittableRandom(sequence).nextLong();
  }
}
