package org.dynglg.cli.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.dynglg.data.InputException;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.prediction.PeriodRows;
import org.dynglg.io.prediction.PredictionCsv;
import org.dynglg.io.prediction.PredictionFile;
import org.dynglg.io.prediction.PredictionFormat;
import org.dynglg.io.prediction.PredictionTable;
import org.dynglg.io.table.Disk;
import org.dynglg.io.table.HeldFile;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.JointDraws;
import org.dynglg.prediction.Marginals;
import org.dynglg.report.map.MapPicture;
import org.dynglg.report.map.MapValues;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name the files of {@code predict}, and the writing of those files. */
final class PredictionOutputs {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The file to write: a grid as .tif, points as .geojson, and otherwise CSV.")
  private Path out;

  @Option(
      names = "--gis",
      paramLabel = "FILE",
      description = "Also write the same as .tif or .geojson. May be repeated.")
  private List<Path> gis = new ArrayList<>();

  @Option(
      names = "--map",
      paramLabel = "FILE.png",
      description = "Draw the mean, the sd and any exceedance probability, at the last time.")
  private @Nullable Path map;

  @Option(
      names = "--joint",
      paramLabel = "FILE",
      description = "Also write draws that are joint over sites and times, as a CSV.")
  private @Nullable Path joint;

  @Option(names = "--overwrite", description = "Replace files that are not earlier predictions.")
  private boolean overwrite;

  private List<Path> tables() {
    return Stream.concat(Stream.of(out), gis.stream()).toList();
  }

  /** Every file that is written. */
  List<Path> files() {
    return Stream.of(tables().stream(), Stream.ofNullable(joint), Stream.ofNullable(map))
        .flatMap(files -> files)
        .toList();
  }

  /** Refuses names that would replace an input, each other, or a file of the user's. */
  void requireFree(List<Path> inputs) throws IOException {
    if (map != null && !map.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new InputException("--map writes a PNG picture. Give it a name that ends in .png.");
    }
    if (gis.stream().map(PredictionFormat::of).anyMatch(PredictionFormat.CSV::equals)) {
      throw new InputException(
          "--gis writes GeoTIFF or GeoJSON. Give it a name that ends in .tif or .geojson.");
    }
    List<Path> taken = new ArrayList<>(inputs);
    for (Path file : files()) {
      for (Path other : taken) {
        if (isSame(file, other)) {
          throw new InputException(file + " is named twice. Give each file its own name.");
        }
      }
      taken.add(file);
      if (Files.isDirectory(file)) {
        throw new InputException(file + " is a folder. Give the name of a file to write.");
      }
      boolean holdsData = Files.isRegularFile(file) && Files.size(file) > 0;
      if (holdsData && !overwrite && !PredictionFormat.isEarlierOutput(file)) {
        throw new InputException(
            file + " is already there. Give another name, or add --overwrite to replace it.");
      }
    }
  }

  private static boolean isSame(Path a, Path b) throws IOException {
    return Files.exists(a) && Files.exists(b)
        ? Files.isSameFile(a, b)
        : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
  }

  /** Refuses, before any work, a table that a format, a limit or the disk cannot take. */
  void requireRoom(PredictionTable table, int draws, Consumer<String> notes) {
    List<Disk.Claim> claims = new ArrayList<>();
    for (Path file : tables()) {
      PredictionFormat format = PredictionFormat.of(file);
      claims.add(new Disk.Claim(file, format.bytes(table, file)));
      if (format == PredictionFormat.GEOTIFF && !table.system().isNamed()) {
        notes.accept(file + " will have no coordinate system. Name that of x and y with --crs.");
      }
    }
    if (joint != null) {
      JointDraws.require(table.query(), draws);
      claims.add(new Disk.Claim(joint, PredictionCsv.bytesOfDraws(table, draws)));
    }
    Disk.requireRoom(claims, "The predictions", "predict fewer points or times");
    if (map != null && table.times().length > 1) {
      notes.accept(
          (table.rows() instanceof PeriodRows
                  ? "The map shows the last period, %s. Choose another with --from and --to."
                  : "The map shows the last time, %s. Choose another with --time.")
              .formatted(new MapValues(table).time()));
    }
  }

  /**
   * Computes and writes everything. A file that another program holds does not stop the rest.
   *
   * @param summaries gives a sink the rows of every site
   * @param done hears of each site in turn
   */
  void write(
      PredictionTable table,
      Consumer<Marginals.Sink> summaries,
      Ensemble ensemble,
      Optional<Boundary> region,
      IntConsumer done)
      throws IOException {
    MapValues values = new MapValues(table);
    List<PredictionFile> open = new ArrayList<>();
    List<HeldFile.Attempt> steps = new ArrayList<>();
    try {
      for (Path file : tables()) {
        PredictionFile opened = PredictionFormat.of(file).create(table, file);
        open.add(opened);
        steps.add(opened::commit);
      }
      summaries.accept(
          (site, rows) -> {
            open.forEach(file -> write(file, site, rows));
            if (map != null) {
              values.accept(site, rows);
            }
            done.accept(site);
          });
      Path draws = joint;
      Path picture = map;
      if (draws != null) {
        steps.add(
            () -> PredictionCsv.writeDraws(table, draws, JointDraws.of(table.query(), ensemble)));
      }
      if (picture != null) {
        steps.add(() -> MapPicture.write(picture, values, region));
      }
      HeldFile.writeAll(steps);
    } finally {
      for (PredictionFile file : open) {
        file.close();
      }
    }
  }

  private static void write(PredictionFile file, int site, double[][] rows) {
    try {
      file.write(site, rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
