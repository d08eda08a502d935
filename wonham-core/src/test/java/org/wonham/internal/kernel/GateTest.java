package org.wonham.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class GateTest {
  @Test
  void aGateOpensToTheBestKernelsOnceItsWorkRepaysThem() {
    Gate gate = new Gate((kernels, a, n) -> kernels.exp(a.gappy, 0, -1, a.out, 0, n));
    assertThat(gate.forWork(1000)).isSameAs(Kernels.scalar());
    assertThat(WarmUp.awaitIdle(0)).isTrue();
    var unused = gate.forWork(Integer.MAX_VALUE);
    assertThat(WarmUp.awaitIdle(60_000)).isTrue();
    assertThat(gate.forWork(1)).isSameAs(KernelChoice.best());
  }

  /** A fault in an exercise would end the warm-up's thread, and leave every later gate shut. */
  @Test
  void everyExerciseFitsItsArraysAndGivesTheBitsOfItsTwin() throws IllegalAccessException {
    Kernels gated = new GatedKernels();
    List<Gate> gates = new ArrayList<>();
    for (Object part :
        List.of(gated, gated.stretches(), gated.wide(), gated.products(), gated.pairProducts())) {
      for (Field field : part.getClass().getDeclaredFields()) {
        field.setAccessible(true);
        if (field.get(part) instanceof Gate gate) {
          gates.add(gate);
        }
      }
    }
    assertThat(gates).hasSizeGreaterThan(30);
    for (Gate gate : gates) {
      WarmUp[] arrays = {new WarmUp(), new WarmUp(), new WarmUp()};
      arrays[0].nanos(gate.exercise, Kernels.scalar());
      arrays[1].nanos(gate.exercise, KernelChoice.best());
      arrays[2].nanos(gate.exercise, gated);
      assertThat(arrays[0].out).isEqualTo(arrays[1].out).isEqualTo(arrays[2].out);
      assertThat(arrays[0].scores).isEqualTo(arrays[1].scores).isEqualTo(arrays[2].scores);
    }
  }
}
