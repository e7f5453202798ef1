/* global COLOUR, element, paragraph, note, grid, figure, key, axis, tip, pairs, line, dots, ribbon */
/* global whiskers, rule, intervalText, significant */
/* exported checksCard, memoryPart */

/** The verdict on the fit. */
function checksCard({ headline, checks }) {
  if (checks.length === 0) return element("div.verdict.warning", element("h3", headline));
  const passed = checks.every((check) => check.passed);
  const [title, rest] = headline.split(/: (.*)/);
  return element(
    passed ? "div.verdict.good" : "div.verdict.bad",
    element("h2", `${passed ? "✓" : "✗"} ${title}`),
    paragraph(rest[0].toUpperCase() + rest.slice(1)),
    !passed &&
      element(
        "ul.checks",
        checks.map((check) =>
          element(check.passed ? "li.passed" : "li.failed", withOptions(check.message)),
        ),
      ),
    note(
      "Each check sets the residuals beside those that the fitted model itself would produce, and fails only on a difference that is large enough to matter.",
    ),
  );
}

/** A message with the command's options set as code. */
function withOptions(message) {
  return message
    .split(/(--discount auto|--season \d[\d.,:]*\d|--season \d|--[a-z]+(?:-[a-z]+)*)/)
    .map((part, i) => (i % 2 === 1 ? element("code", part) : part));
}

/** The residuals' autocorrelation, against that of residuals drawn from the fitted model. */
function memoryPart({ memory, model }) {
  return [
    element("h3", "Do the residuals persist as the model says?"),
    paragraph(
      "Residuals are the readings less the fitted mean. ",
      model.memory
        ? "This model has memory, so they should fade along its band."
        : "This model takes them to be independent over time, so its band lies around 0.",
      " Points far above the band are memory that the forecasts do not use.",
    ),
    grid(
      memoryFigure("Autocorrelation of the network's mean residual", memory.regional),
      memoryFigure(
        "Autocorrelation of a site's departure from the network",
        memory.local,
        "About each site's own mean, over all sites. So many readings give a narrow band; the verdict passes over differences under 0.22.",
      ),
    ),
  ];
}

function memoryFigure(title, band, remark) {
  const lags = band.observed.map((_, i) => i + 1);
  const legend = key(
    ["the data", COLOUR.ink, "dot"],
    ["the model", COLOUR.main],
    ["its 95% band", COLOUR.band, "area"],
  );
  const least = Math.floor(5 * Math.min(0, ...band.observed, ...band.lower)) / 5;
  return figure({ title, legend, remark }, () => ({
    xAxis: axis("lag, in steps", {
      min: 0.5,
      max: lags.length + 0.5,
      minInterval: 1,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    }),
    yAxis: axis("autocorrelation", { min: least, max: 1, interval: 0.2 }),
    tooltip: tip("axis", (i) => [
      `lag ${lags[i]}`,
      `data ${significant(band.observed[i], 2)}`,
      `model ${intervalText(band, i)}`,
    ]),
    series: [
      dots(pairs(lags, band.observed), COLOUR.ink, 7),
      line(pairs(lags, band.middle), COLOUR.main),
      lags.length > 1
        ? ribbon(lags, band)
        : whiskers([[1, band.lower[0], band.upper[0]]], COLOUR.band, 12),
      rule({ yAxis: 0 }),
    ],
  }));
}
