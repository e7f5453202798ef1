package org.dynglg.io;

import java.nio.file.Path;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;

/** A table of station data, read and checked as the command reads it. Immutable. */
public final class StationData {
  private final Dataset dataset;

  StationData(Dataset dataset) {
    this.dataset = dataset;
  }

  /**
   * Reads a delimited text file, compressed or not, or a workbook.
   *
   * @throws InputException with the cause and the remedy, if the file cannot be used as it is
   */
  public static StationData read(Path file, DataSettings settings) {
    return new StationData(settings.options().read(file));
  }

  /** The same for several files that together hold the data, such as one for each station. */
  public static StationData read(List<Path> files, DataSettings settings) {
    return new StationData(settings.options().read(files));
  }

  /** All sites, sorted by name, and all times, with the held-out responses. */
  public Panel panel() {
    return dataset.panel();
  }

  /** What a fit may see: no response at a held-out site, and none of the held-out times. */
  public Panel training() {
    return dataset.training();
  }

  /**
   * A variant with these data's covariates and transform, and the defaults otherwise. A categorical
   * covariate has become indicators, which are named like {@code area=urban}.
   */
  public Model model(Variant variant) {
    return dataset.model(variant);
  }

  /** What was done with the data, such as which columns were guessed. */
  public List<String> notices() {
    return dataset.notices();
  }

  /** What may be wrong with the data. */
  public List<String> warnings() {
    return dataset.warnings();
  }

  Dataset dataset() {
    return dataset;
  }
}
