/* global section, redrawAll, verdictCard, warningCard, convergenceSection, estimatesSection */
/* global provisional, meansPart, residualsPart, heldOutPart, comparisonCard, comparisonSections, factsSection */
/* global checksCard, memoryPart, forecastsPart */

const report = JSON.parse(document.getElementById("data").textContent);

const parts = [
  report.verdict && verdictCard(report.verdict, report.convergence.worst),
  report.fitChecks && checksCard(report.fitChecks),
  report.comparison && comparisonCard(report.comparison),
  warningCard(report.warnings),
  report.comparison && comparisonSections(report.comparison),
  report.convergence && convergenceSection(report.convergence, report.verdict),
  report.estimates && estimatesSection(report),
  report.estimates &&
    section(
      "Fit",
      provisional(report.verdict),
      meansPart(report),
      report.forecasts && forecastsPart(report),
      report.memory && memoryPart(report),
      residualsPart(report),
      report.heldOut && heldOutPart(report),
    ),
  report.facts && factsSection(report),
];
document.querySelector("main").append(...parts.flat().filter(Boolean));

document.addEventListener("toggle", redrawAll, true);
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => {
    document.body.classList.toggle("printing", event === "beforeprint");
    redrawAll();
  });
}
