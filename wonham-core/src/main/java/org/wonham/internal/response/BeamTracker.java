package org.wonham.internal.response;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Tracker;

/** Lays a lattice over each block of rows, and carries its last layer to the next. */
final class BeamTracker implements Tracker {
  private final ResponseLaw law;
  private final LayerFeed feed;
  private final BeamLayers layers;

  BeamTracker(ResponseLaw law) {
    this.law = law;
    feed = new LayerFeed(law);
    layers = new BeamLayers(law);
  }

  @Override
  public int size() {
    return 1 + BeamLayers.A_NODE * law.states * law.slots;
  }

  @Override
  public Tracker workspace() {
    return new BeamTracker(law);
  }

  @Override
  public void advance(Block block, double[] memory, int at) {
    layers.lattice = block.lattice();
    layers.restore(memory, at);
    for (int row = 0; row < block.count; row++) {
      feed.take(layers, block, row, feed.approach(layers, block, row));
      if (block.firstRow + row == 0) {
        layers.lattice.collapse();
      }
    }
    Arrays.fill(memory, layers.save(memory, at), at + size(), 0);
  }
}
