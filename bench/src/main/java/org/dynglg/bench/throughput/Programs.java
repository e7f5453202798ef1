package org.dynglg.bench.throughput;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Runs other programs, and keeps a folder for their files until it is closed. */
final class Programs implements Closeable {
  /** How a program ended, and its wall time as seen from outside. */
  record Outcome(int status, double seconds, List<String> output, String errors) {}

  final Path scratch = Files.createTempDirectory("dynglg-bench");

  Programs() throws IOException {}

  /** A file of the checkout that {@code scripts/bench} belongs to. */
  static String inCheckout(String path) throws Unavailable {
    Path file = Path.of(System.getProperty("dynglg.checkout", "."), path);
    if (!Files.exists(file)) {
      throw new Unavailable("It needs " + path + ". Run it through scripts/bench in a checkout.");
    }
    return file.toString();
  }

  static ProcessBuilder command(Object... words) {
    return new ProcessBuilder(Arrays.stream(words).map(Object::toString).toList());
  }

  /** Runs a program that a row can do without, or says what it needs. */
  Outcome require(ProcessBuilder command, String needs) throws Unavailable {
    try {
      return succeed(command);
    } catch (IOException e) {
      throw new Unavailable(needs + " (" + e.getMessage() + ")");
    }
  }

  /** Runs a program, which must exit with 0 or one of the other statuses given. */
  Outcome succeed(ProcessBuilder command, int... others) throws IOException {
    Outcome outcome = run(command);
    if (outcome.status() != 0
        && Arrays.stream(others).noneMatch(status -> status == outcome.status())) {
      String errors = outcome.errors().strip();
      throw new IOException(
          Path.of(command.command().get(0)).getFileName()
              + " exited with "
              + outcome.status()
              + ": "
              + errors.substring(Math.max(0, errors.length() - 500)));
    }
    return outcome;
  }

  private Outcome run(ProcessBuilder command) throws IOException {
    Path output = Files.createTempFile(scratch, "output", ".txt");
    Path errors = Files.createTempFile(scratch, "errors", ".txt");
    long start = System.nanoTime();
    Process process =
        command.redirectOutput(output.toFile()).redirectError(errors.toFile()).start();
    try {
      process.getOutputStream().close();
      int status = process.waitFor();
      return new Outcome(status, Timing.since(start), text(output).lines().toList(), text(errors));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted.", e);
    } finally {
      process.destroy();
    }
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  /** The bytes of all the files in a folder. */
  static long size(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).mapToLong(path -> path.toFile().length()).sum();
    }
  }

  static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  @Override
  public void close() throws IOException {
    delete(scratch);
  }
}
