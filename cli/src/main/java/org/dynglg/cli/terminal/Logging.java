package org.dynglg.cli.terminal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;

/**
 * Sends logs to standard error. Logback finds this class as a service when the first logger is
 * made; an XML file and a pattern layout would add a third of a second to every command.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  /** The system property that {@code --verbose} sets. */
  public static final String VERBOSE = "dynglg.verbose";

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    AppenderBase<ILoggingEvent> appender =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            boolean warning = event.getLevel().isGreaterOrEqual(Level.WARN);
            System.err.println((warning ? "Warning: " : "Log: ") + event.getFormattedMessage());
          }
        };
    appender.setContext(loggers);
    appender.start();
    Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Boolean.getBoolean(VERBOSE) ? Level.DEBUG : Level.WARN);
    root.addAppender(appender);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }
}
