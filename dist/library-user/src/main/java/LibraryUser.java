import org.dynglg.Dynglg;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;

/** Fits simulated data, and prints whether the chains converged. */
public final class LibraryUser {
  private LibraryUser() {}

  public static void main(String[] args) {
    Model model = Model.of(Variant.Dyn).withMean("temp").withNugget(false);
    Simulation made = Simulator.of(Network.madeUp(8, 30, 1), model).simulate(1);
    RunSettings settings = RunSettings.defaults().withChains(4).withSeed(1).withTargetEss(200);
    Fit fit = Dynglg.fit(made.panel(), made.model(), settings);
    System.out.println("converged: " + fit.converged());
  }
}
