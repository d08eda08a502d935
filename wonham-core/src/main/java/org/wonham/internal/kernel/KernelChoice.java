package org.wonham.internal.kernel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses between the vector kernels and their scalar twins. */
public final class KernelChoice {
  static final Kernels SCALAR = new Kernels();

  private static final String MODULE = "jdk.incubator.vector";

  private static final String REQUEST = System.getenv().getOrDefault("WONHAM_KERNELS", "");

  /** Read without a lock: kernels have no state, and any of them gives the same bits. */
  private static @Nullable Kernels current;

  private static @Nullable Kernels fastest;

  private static volatile @Nullable Runnable provider;

  private KernelChoice() {}

  /** Lets a program load the vector module late, and only if a job is big enough to want it. */
  public static void provideModuleWith(Runnable loader) {
    provider = loader;
  }

  static Kernels current() {
    Kernels kernels = current;
    return kernels == null ? first() : kernels;
  }

  private static synchronized Kernels first() {
    Kernels kernels = current;
    if (kernels == null) {
      kernels = REQUEST.isEmpty() ? new GatedKernels() : best();
      current = kernels;
    }
    return kernels;
  }

  static synchronized Kernels fastest() {
    Kernels kernels = best();
    current = kernels;
    return kernels;
  }

  /** Returns the vector kernels, compiled or not, unless there are none or they are refused. */
  static synchronized Kernels best() {
    Kernels kernels = fastest;
    if (kernels == null) {
      kernels = choose(REQUEST);
      fastest = kernels;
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
