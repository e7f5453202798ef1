/* global PALETTE, element, paragraph, note, grid, table, section, figure, key, axis, tip, line */
/* global rule, scoreText, significant, whole, truthFigure, siteFigure */
/* exported baselinesSection, predictionsSection */

/** The models beside the baselines, and with origins both by horizon. */
function baselinesSection({ methods, verdict, origins, marginal }) {
  const name = (method) => (method.baseline ? `${method.name} (baseline)` : method.name);
  const horizons = methods[0].scores.CRPS.map((_, i) => i + 1);
  const crpsCell = (method, i) => {
    const value = method.scores.CRPS[i];
    const best = value !== null && methods.every((other) => value <= other.scores.CRPS[i]);
    return best ? element("span.best", `★ ${significant(value)}`) : significant(value);
  };
  const cell = (score) => (method) =>
    score === "CRPS" ? crpsCell(method, 0) : scoreText(score, method.scores[score][0]);
  return section(
    "Baselines",
    paragraph(verdict.join(" ")),
    table(methods, [["Method", name], ...marginal.map((score) => [score, cell(score)])]),
    note(
      "Baselines use no covariates, and take their spread from their own training errors. ",
      origins > 0 || methods.at(-1).name !== "idw"
        ? "persistence repeats the last reading, site_mean gives the site's mean, and ar1 goes from the one to the other at the site's own rate. "
        : "",
      methods.at(-1).name.endsWith("idw") && "idw weighs the other sites by 1 / distance².",
    ),
    horizons.length > 1 && [
      element("h3", "Scores by horizon"),
      grid(
        horizonFigure("CRPS", "CRPS by horizon: lower is better", methods, horizons),
        horizonFigure("coverage", "Coverage of the 95% intervals by horizon", methods, horizons),
      ),
      table(methods, [
        ["CRPS, steps ahead", name],
        ...horizons.map((h) => [whole(h), (method) => crpsCell(method, h - 1)]),
      ]),
      note(
        "Each further step has one origin fewer, so neighbouring horizons differ in their days.",
      ),
    ],
  );
}

function horizonFigure(score, title, methods, horizons) {
  const share = score === "coverage";
  const colour = (m) => PALETTE[m % PALETTE.length];
  const dashed = (method) => (method.baseline ? "dashed" : "line");
  const legend = key(...methods.map((method, m) => [method.name, colour(m), dashed(method)]));
  const points = ({ scores }) =>
    horizons.map((h, i) => [
      h,
      share && scores[score][i] !== null ? 100 * scores[score][i] : scores[score][i],
    ]);
  return figure({ title, legend, height: 280 }, () => ({
    xAxis: axis("steps ahead", { min: 1, max: horizons.length, minInterval: 1 }),
    yAxis: share ? axis("readings inside (%)", { max: 100 }) : axis("CRPS", { min: 0 }),
    tooltip: tip("axis", (i) =>
      methods.map((method) => `${method.name}: ${scoreText(score, method.scores[score][i])}`),
    ),
    series: [
      ...methods.map((method, m) =>
        line(points(method), colour(m), method.baseline ? { type: "dashed" } : { width: 2.5 }),
      ),
      ...(share ? [rule({ yAxis: 95 })] : []),
    ],
  }));
}

/** The predictions of the model with the lowest CRPS, against what happened. */
function predictionsSection({ shown, origins }) {
  const { model, heldOut } = shown;
  const what = origins > 0 ? "Forecasts" : "Predictions";
  return section(
    `${what} against what happened`,
    paragraph(
      `${what} of ${model}, the model with the lowest CRPS${origins > 0 ? ", one step ahead" : ""}.`,
      !heldOut.allSeries &&
        ` These ${heldOut.series.length} sites run from the worst predicted to the best, by RMSE.`,
    ),
    grid(heldOut.series.map((site) => siteFigure(site, heldOut.response))),
    grid(truthFigure(heldOut)),
  );
}
