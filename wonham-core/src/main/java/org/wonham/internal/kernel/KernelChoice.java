package org.wonham.internal.kernel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses between the vector kernels and their scalar twins. */
public final class KernelChoice {
  static final Kernels SCALAR = new Kernels();

  private static final String MODULE = "jdk.incubator.vector";

  /** A job that has done this much, a few tenths of a second, is likely to go on. */
  private static final long BREAK_EVEN = 400_000_000;

  private static final String REQUEST = System.getenv().getOrDefault("WONHAM_KERNELS", "");

  /** The work so far, or negative once it is enough. Threads may lose each other's additions. */
  private static long work;

  private static boolean warming;

  private static volatile @Nullable Kernels chosen;

  private static volatile @Nullable Runnable provider;

  private KernelChoice() {}

  /** Lets a program load the vector module late, and only if a job is big enough to want it. */
  public static void provideModuleWith(Runnable loader) {
    provider = loader;
  }

  static Kernels forWork(long operations) {
    Kernels kernels = chosen;
    if (kernels != null) {
      return kernels;
    }
    if (!REQUEST.isEmpty()) {
      return fastest();
    }
    if (work >= 0 && (work += operations) >= BREAK_EVEN) {
      startWarmUp();
    }
    return SCALAR;
  }

  /** The job stays on the scalar twins while another thread has the vector kernels compiled. */
  private static synchronized void startWarmUp() {
    work = Long.MIN_VALUE;
    if (warming) {
      return;
    }
    warming = true;
    Thread thread = new Thread(KernelChoice::warmUp, "wonham-vector-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private static void warmUp() {
    Kernels best = choose("");
    settle(best == SCALAR || new WarmUp().succeeds(best) ? best : SCALAR);
  }

  private static synchronized void settle(Kernels kernels) {
    if (chosen == null) {
      chosen = kernels;
    }
  }

  static synchronized Kernels fastest() {
    Kernels kernels = chosen;
    if (kernels == null) {
      kernels = choose(REQUEST);
      chosen = kernels;
    }
    return kernels;
  }

  static Kernels choose(String request) {
    return switch (request) {
      case "scalar" -> SCALAR;
      case "" -> vector().orElse(SCALAR);
      case "vector" ->
          vector()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "WONHAM_KERNELS=vector, but this JVM has no vector instructions to offer;"
                              + " start it with --add-modules="
                              + MODULE
                              + ", or unset WONHAM_KERNELS"));
      default ->
          throw new IllegalArgumentException(
              "WONHAM_KERNELS is '" + request + "'; set it to scalar or vector, or unset it");
    };
  }

  private static Optional<Kernels> vector() {
    Runnable loader = provider;
    if (loader != null) {
      loader.run();
    }
    try {
      // By class, not by the boot layer: a program may have loaded the module after it started.
      Module module = Class.forName(MODULE + ".DoubleVector").getModule();
      KernelChoice.class.getModule().addReads(module);
      Kernels kernels =
          Class.forName("org.wonham.internal.vector.VectorKernels")
              .asSubclass(Kernels.class)
              .getConstructor()
              .newInstance();
      return kernels.lanes() > 1 && Fused.IN_HARDWARE ? Optional.of(kernels) : Optional.empty();
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Optional.empty();
    }
  }
}
