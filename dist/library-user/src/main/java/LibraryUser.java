import java.nio.file.Path;
import org.dynglg.RunSettings;
import org.dynglg.io.DataSettings;
import org.dynglg.io.Run;
import org.dynglg.io.StationData;
import org.dynglg.model.Variant;
import org.dynglg.report.Report;

/** Fits the ozone of a table into a run folder, opens that again, and writes its report. */
public final class LibraryUser {
  private LibraryUser() {}

  public static void main(String[] args) {
    StationData data =
        StationData.read(Path.of(args[0]), DataSettings.of("ozone").withMean("temp"));
    Path folder = Path.of(args[1]);
    RunSettings settings = RunSettings.defaults().withChains(4).withSeed(1).withTargetEss(200);
    Run.create(folder, data, data.model(Variant.Dyn).withNugget(false), settings).close();
    try (Run run = Run.open(folder)) {
      Report.write(run);
      System.out.println("converged: " + run.fit().converged());
    }
  }
}
