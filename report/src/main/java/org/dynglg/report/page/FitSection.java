package org.dynglg.report.page;

import java.util.List;
import java.util.Optional;
import org.dynglg.Fit;
import org.dynglg.check.PredictiveCheck;
import org.dynglg.check.PredictiveCheck.Autocorrelation;
import org.dynglg.io.summary.FitCheckText;
import org.dynglg.model.FitCheck;

/** The verdict on the fit, and the autocorrelations behind its check of memory. */
final class FitSection {
  private FitSection() {}

  static Data verdict(Fit fit) {
    List<Data> checks = fit.checks().stream().map(FitSection::check).toList();
    return new Data().text("headline", FitCheckText.headline(fit)).children("checks", checks);
  }

  private static Data check(FitCheck check) {
    return new Data().flag("passed", check.passed()).text("message", check.message());
  }

  /** Empty if the fit could not be checked. */
  static Optional<Data> memory(Fit fit) {
    if (fit.checks().isEmpty()) {
      return Optional.empty();
    }
    PredictiveCheck check = fit.predictiveCheck();
    return Optional.of(
        new Data()
            .child("regional", autocorrelation(check.regionalMemory()))
            .child("local", autocorrelation(check.localMemory())));
  }

  private static Data autocorrelation(Autocorrelation function) {
    return Band.ofDraws(function.replicated()).data().plotted("observed", function.realised());
  }
}
