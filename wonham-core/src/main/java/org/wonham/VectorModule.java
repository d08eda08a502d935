package org.wonham;

import org.wonham.internal.kernel.KernelChoice;
import org.wonham.internal.kernel.Kernels;

/**
 * Loads the JDK's vector module while running, so that a program's users need no flag and see no
 * incubator warning. The program must be on the class path, with {@code Add-Exports:
 * java.base/jdk.internal.module} in its manifest or the same as a flag; otherwise the scalar
 * kernels serve.
 */
public final class VectorModule {
  private VectorModule() {}

  /** Lets the kernels load the module if a job grows long enough to want it. */
  public static void offer() {
    KernelChoice.provideModuleWith(VectorModule::load);
    if (System.getenv("WONHAM_KERNELS") != null) {
      // A request that cannot be met is refused before any work, whatever the job.
      Kernels.fastest();
    }
  }

  /** {@return the kernels that a long job runs on, in words} */
  public static String describe() {
    int lanes = Kernels.fastest().lanes();
    return lanes > 1 ? "vector (" + lanes + " doubles at a time)" : "scalar";
  }

  private static void load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException unavailable) {
      // The scalar kernels give the same results, and describe() tells which run.
    }
  }
}
