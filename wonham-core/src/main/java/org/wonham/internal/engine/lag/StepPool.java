package org.wonham.internal.engine.lag;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Step;

/**
 * Steps of one row that sequences borrow for a call. What a step has worked out then serves them
 * all, and a sequence that waits for rows holds none. Threads may share a pool.
 */
public final class StepPool {
  final BoundSensor sensor;
  private final IntFunction<Step> maker;
  private final Queue<Step> idle = new ConcurrentLinkedQueue<>();

  /** Takes what makes one of the sensor's steps for a capacity. */
  public StepPool(BoundSensor sensor, IntFunction<Step> maker) {
    this.sensor = sensor;
    this.maker = maker;
  }

  Step borrow() {
    Step step = idle.poll();
    return step == null ? maker.apply(1) : step;
  }

  void giveBack(Step step) {
    idle.add(step);
  }
}
