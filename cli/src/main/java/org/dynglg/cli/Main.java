package org.dynglg.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.dynglg.Dynglg;
import org.dynglg.cli.command.CheckCommand;
import org.dynglg.cli.command.CompareCommand;
import org.dynglg.cli.command.DiagnoseCommand;
import org.dynglg.cli.command.ExportCommand;
import org.dynglg.cli.command.FitCommand;
import org.dynglg.cli.command.MergeCommand;
import org.dynglg.cli.command.PredictCommand;
import org.dynglg.cli.command.ReportCommand;
import org.dynglg.cli.command.ResidualsCommand;
import org.dynglg.cli.command.ResumeCommand;
import org.dynglg.cli.command.SimulateCommand;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.cli.terminal.Logging;
import org.ojalgo.OjAlgoUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the command. */
@Command(
    name = "dynglg",
    description = "Dynamic Gaussian-log-Gaussian models for monitoring networks.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Main {
  private Main() {}

  /** The commands, in the order of the help. */
  private static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("fit", FitCommand.class);
    commands.put("check", CheckCommand.class);
    commands.put("predict", PredictCommand.class);
    commands.put("compare", CompareCommand.class);
    commands.put("diagnose", DiagnoseCommand.class);
    commands.put("export", ExportCommand.class);
    commands.put("residuals", ResidualsCommand.class);
    commands.put("report", ReportCommand.class);
    commands.put("resume", ResumeCommand.class);
    commands.put("merge", MergeCommand.class);
    commands.put("simulate", SimulateCommand.class);
    return commands;
  }

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Log details, and show where in the code a failure arose.")
  void setVerbose(boolean verbose) {
    System.setProperty(Logging.VERBOSE, Boolean.toString(verbose));
  }

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.setProperty("java.awt.headless", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");

    System.setErr(utf8(FileDescriptor.err));
    // These take about as long as reading the arguments, so they go on beside that.
    CompletableFuture<Void> ready =
        CompletableFuture.runAsync(
            () -> {
              VectorModule.load();
              OjAlgoUtils.limitThreadsTo(1);
            },
            task -> new Thread(task).start());
    System.exit(
        run(
            ready,
            new PrintWriter(utf8(FileDescriptor.out), true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args));
  }

  private static PrintStream utf8(FileDescriptor descriptor) {
    return new PrintStream(new FileOutputStream(descriptor), true, StandardCharsets.UTF_8);
  }

  /** Runs a command, with results to {@code out} and all else to {@code err}; gives its status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(CompletableFuture.completedFuture(true), out, err, args);
  }

  private static int run(
      CompletableFuture<?> ready, PrintWriter out, PrintWriter err, String... args) {
    int status;
    try {
      CommandLine parser = parser(args).setOut(out).setErr(err);
      ready.join();
      status = parser.execute(args);
    } catch (OutOfMemoryError | StackOverflowError | LinkageError | AssertionError e) {
      status = Exit.explain(e, err);
    }
    if (out.checkError()) {
      err.println("Error: the results could not be written to standard output.");
      status = Exit.FAILURE;
    }
    err.flush();
    return status;
  }

  private static CommandLine parser(String[] args) {
    CommandLine parser = new CommandLine(new Main());
    Map<String, Class<?>> commands = commands();
    // Reading a command's annotations takes time, so those that cannot run are left out.
    if (args.length > 0 && commands.containsKey(args[0])) {
      commands.keySet().removeIf(name -> !name.equals(args[0]));
    }
    commands.forEach(parser::addSubcommand);
    return parser
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((e, given) -> explainUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> Exit.explain(e, command.getErr()));
  }

  private static int explainUsage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("Error: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    if (command.getParent() == null) {
      command.usage(err);
    } else {
      err.println("'" + command.getCommandSpec().qualifiedName() + " --help' lists the options.");
    }
    return Exit.BAD_INPUT;
  }

  /** Answers {@code --version}. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"dynglg " + Dynglg.version()};
    }
  }
}
