package org.dynglg.cli;

import java.lang.module.ModuleFinder;
import org.slf4j.LoggerFactory;

/**
 * Adds the Vector API to the running JVM, in the way that the JVM adds its own agents' modules.
 * Unlike {@code --add-modules}, this prints no warning and does not stop a runtime that lacks the
 * module. The jar's manifest grants the access.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** Loads the module if the runtime has it. */
  static void load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()
        || ModuleFinder.ofSystem().find(NAME).isEmpty()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(VectorModule.class)
          .warn("For the faster kernel, start Java with --add-modules={}.", NAME);
    }
  }
}
