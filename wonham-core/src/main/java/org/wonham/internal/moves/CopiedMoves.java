package org.wonham.internal.moves;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.chain.Copies;
import org.wonham.internal.engine.step.Block;

/** The joint moves of identical copies, from one copy's moves into each row. */
final class CopiedMoves extends OwnMoves {
  private final OwnMoves one;
  private final Copies copies;
  private final double[] each;

  /** Those of the latest row, which most rows share with the one before. */
  private Copies.@Nullable Steps steps;

  CopiedMoves(OwnMoves one, Copies copies) {
    super(one, copies.states);
    this.one = one;
    this.copies = copies;
    each = new double[one.n * one.n];
  }

  @Override
  void open(Block block) {
    one.open(block);
  }

  private Copies.Steps steps(Block block, int row) {
    one.write(block, row, each);
    steps = steps != null && Arrays.equals(steps.each, each) ? steps : copies.steps(each);
    return steps;
  }

  @Override
  void write(Block block, int row, double[] out) {
    System.arraycopy(steps(block, row).joint, 0, out, 0, n * n);
  }

  @Override
  double[] rates(Block block, int row) {
    double[] joint = new double[n * n];
    copies.forEachRate(one.rates(block, row), (from, to, rate) -> joint[from * n + to] = rate);
    return joint;
  }

  /** A joint step too rare for a double is ruled out, as it is without effects. */
  @Override
  void mend(Block block, int row, double[] logs) {}

  @Override
  void add(Block block, int row, double[] pairs) {
    one.add(block, row, steps(block, row).shareOut(pairs));
  }

  @Override
  void finish() {
    one.finish();
  }

  @Override
  double[] jointLaw(double[] law) {
    return copies.law(law);
  }

  @Override
  double[] byCopy(double[] law) {
    return copies.expected(law);
  }
}
