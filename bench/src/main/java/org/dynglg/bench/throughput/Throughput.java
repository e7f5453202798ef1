package org.dynglg.bench.throughput;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dynglg.cli.option.Arguments;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.cli.option.ModelOptions;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The command that measures the throughput table. */
@Command(
    name = "scripts/bench",
    sortOptions = false,
    usageHelpWidth = 100,
    customSynopsis = {
      "scripts/bench [DATA --response COL [data and model options]] [options]",
      "       scripts/bench micro [JMH options, such as -l, -h or a name]"
    },
    description = {
      "Measures effective draws per second on this machine, as ratios taken side by side, and by threads, chains, sites and times. Without DATA it simulates data of the paper's size. Leave the machine otherwise idle.",
      "It writes throughput.csv, throughput.md and throughput.png after each row. A row whose tools are missing is skipped, with the packages it needs. Compiled Stan is cached in dynglg/stan under XDG_CACHE_HOME or ~/.cache."
    },
    footerHeading = "%nRows:%n")
public final class Throughput implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "DATA", description = "A table, as for 'dynglg fit'.")
  private @Nullable Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder (default: runs/bench-DATE-TIME).")
  private @Nullable Path out;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "ROW",
      description = "Just these rows (default: all but large).")
  private List<Row> only = new ArrayList<>();

  @Option(
      names = "--skip",
      split = ",",
      paramLabel = "ROW",
      description = "Not these rows; stan, release, paper, long and folder take longest.")
  private List<Row> skip = new ArrayList<>();

  @Mixin private Lengths lengths;
  @Mixin private CaseFiles files;
  @Mixin private DataOptions data;
  @Mixin private VariantOption variant;
  @Mixin private ModelOptions shape;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Throughput() {}

  /** The command, ready to execute. */
  public static CommandLine command() {
    CommandLine command =
        new CommandLine(new Throughput()).setCaseInsensitiveEnumValuesAllowed(true);
    command
        .getCommandSpec()
        .usageMessage()
        .footer(
            Arrays.stream(Row.values())
                .map(row -> "  %-10s%s".formatted(row, row.help))
                .toArray(String[]::new));
    return command.setExecutionExceptionHandler(
        (failure, line, parsed) -> {
          line.getErr().println("Error: " + describe(failure));
          return failure instanceof InputException ? Exit.BAD_INPUT : Exit.FAILURE;
        });
  }

  private static String describe(Exception failure) {
    return failure instanceof InputException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  @Override
  public Integer call() throws IOException {
    lengths.check();
    List<String> words =
        Arguments.given(spec, List.of(file == null ? Path.of("") : file), data, variant, shape);
    if (file == null && words.size() > 1) {
      throw new InputException(
          "The option " + words.get(1) + " needs a data file. Name one, or leave it out.");
    }
    Path folder = folder();
    try (Programs programs = new Programs()) {
      Cases cases = new Cases(files, file == null ? List.of() : words, programs.scratch);
      Results results = new Results(Machine.describe(), lengths.seeds());
      results.note("The main case is " + cases.main().describe() + ".");
      Files.createDirectories(folder);
      boolean sound = measure(new Session(lengths, cases, programs, results), folder);
      spec.commandLine().getOut().print(Markdown.of(results));
      spec.commandLine().getOut().flush();
      spec.commandLine().getErr().println("The results are in " + folder + ".");
      return sound ? Exit.DONE : Exit.FAILURE;
    }
  }

  private Path folder() throws IOException {
    String now =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT)
            .format(LocalDateTime.now(ZoneOffset.UTC));
    Path folder = out == null ? Path.of("runs", "bench-" + now) : out;
    if (Files.exists(folder)) {
      try (Stream<Path> inside =
          Files.isDirectory(folder) ? Files.list(folder) : Stream.of(folder)) {
        if (inside.findAny().isPresent()) {
          throw new InputException(folder + " is in the way. Give --out a new or empty folder.");
        }
      }
    }
    return folder;
  }

  /** Measures the chosen rows. One that fails is reported, and the others go on. */
  private boolean measure(Session session, Path folder) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Results results = session.results();
    boolean sound = true;
    for (Row row : Row.values()) {
      if (skip.contains(row) || (only.isEmpty() ? row == Row.LARGE : !only.contains(row))) {
        continue;
      }
      err.println("Measuring " + row + "...");
      long start = System.nanoTime();
      results.begin(row.toString());
      try {
        row.measure(session);
      } catch (Unavailable e) {
        results.note("Skipped. " + e.getMessage());
      } catch (IOException | RuntimeException e) {
        results.note("Failed. " + describe(e));
        sound = false;
      }
      results.latest().forEach(line -> err.println("  " + line));
      err.println("  (" + Math.round(Timing.since(start)) + " s)");
      results.write(folder);
    }
    return sound;
  }
}
