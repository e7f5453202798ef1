package org.dynglg.bench.throughput;

import java.io.IOException;
import java.util.Locale;

/** What can be measured, in the order in which it is. */
enum Row {
  STAN("against Stan, on one core and as a whole command (needs R with rstan)"),
  RELEASE("the whole default command on five networks, against release 0.1.0's"),
  PAPER("against --sampler paper"),
  NUGGET("with a nugget, against without"),
  GAUSSIAN("Gaussian data, against the main case"),
  MISSING("a tenth of the cells missing, against none"),
  DISCOUNT("--discount auto, against a fixed discount"),
  TAU2("ESS for each draw where the nugget's posterior runs to zero"),
  STDYN("ESS for each draw of STDyn"),
  LONG("ESS for each draw of long series on 12 sites"),
  FOLDER("the size of a default run's folder for such a series"),
  CHAINS("four chains, two threads against one"),
  NOAA("one chain on the NOAA data, two threads against one"),
  PLAIN("the same by the run.json of a plain command"),
  NY("one chain on the New York data, two threads against one"),
  DAYS("time per iteration at ten times the days"),
  KERNEL("the product kernel against OpenBLAS (needs it and a C compiler)"),
  OVERHEAD("the share of a default fit outside warm-up and sampling"),
  SCALING("throughput by threads, chains, sites and times"),
  SERIAL("a chain's serial share and allocation, and a projection to 16, 32 and 64 cores"),
  LARGE("the NOAA and monthly data to convergence in a 2 GB heap (only when named)");

  final String help;

  Row(String help) {
    this.help = help;
  }

  void measure(Session session) throws IOException, Unavailable {
    switch (this) {
      case STAN -> new StanRows(session).measure();
      case RELEASE -> new ReleaseRows(session).measure();
      case PAPER -> new FitRows(session).paper();
      case NUGGET -> new FitRows(session).nugget();
      case GAUSSIAN -> new FitRows(session).gaussian();
      case MISSING -> new FitRows(session).missing();
      case DISCOUNT -> new FitRows(session).discount();
      case TAU2 -> new MixingRows(session).vanishingNugget();
      case STDYN -> new MixingRows(session).student();
      case LONG -> new MixingRows(session).longSeries();
      case FOLDER -> new CommandRows(session).folder();
      case PLAIN -> new CommandRows(session).threads();
      case CHAINS -> new FitRows(session).chains();
      case NOAA ->
          new IterationRows(session).threads(session.cases().noaa(), Goal.atLeast(1.4, 1.8));
      case NY ->
          new IterationRows(session).threads(session.cases().newYork(), Goal.atLeast(0.95, 1));
      case DAYS -> new IterationRows(session).days();
      case KERNEL -> new KernelRows(session).measure();
      case OVERHEAD -> new CommandRows(session).overhead();
      case SCALING -> new Scaling(session).measure();
      case SERIAL -> new SerialShare(session).measure();
      case LARGE -> new CommandRows(session).large();
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
