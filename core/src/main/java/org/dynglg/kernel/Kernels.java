package org.dynglg.kernel;

import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Chooses, once, between the Vector API kernel and its plain twin. */
public final class Kernels {
  private static final Supplier<Kernel> CHOSEN = choose();

  private Kernels() {}

  /** A new kernel of the chosen kind. */
  public static Kernel create() {
    return CHOSEN.get();
  }

  /** A new kernel that needs no incubating module. */
  public static Kernel plain() {
    return new PlainKernel();
  }

  /** "vector" or "plain". */
  public static String name() {
    return create() instanceof PlainKernel ? "plain" : "vector";
  }

  private static Supplier<Kernel> choose() {
    if ("plain".equals(System.getProperty("dynglg.kernel"))) {
      return Kernels::plain;
    }
    try {
      Class.forName("jdk.incubator.vector.Vector", false, Kernels.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      return fallBack("the JVM lacks jdk.incubator.vector, or needs --add-modules to use it");
    }
    try {
      Supplier<?> vector =
          (Supplier<?>)
              Class.forName("org.dynglg.kernel.VectorKernel").getMethod("factory").invoke(null);
      return vector == null
          ? fallBack("this processor or JVM has no fast fused vector arithmetic")
          : () -> (Kernel) vector.get();
    } catch (ReflectiveOperationException | LinkageError e) {
      return fallBack("the vector kernel did not load: " + e);
    }
  }

  private static Supplier<Kernel> fallBack(String reason) {
    LoggerFactory.getLogger(Kernels.class).info("Using the slower plain kernel: {}.", reason);
    return Kernels::plain;
  }
}
