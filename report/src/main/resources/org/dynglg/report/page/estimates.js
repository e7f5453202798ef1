/* global COLOUR, element, paragraph, note, grid, table, section, figure, axis, timeAxis, tip, pairs */
/* global line, ribbon, rule, positions, intervalText, siteEffects, measureColumns, significant, whole */
/* global timeText, provisional */
/* exported estimatesSection */

function estimatesSection(report) {
  const { estimates, response, times, verdict } = report;
  const number = (field) => (row) => significant(row[field]);
  const [etaLevel, ...etaSlopes] = states(estimates.eta, "η", "log precision", times, false);
  return section(
    "Estimates",
    provisional(verdict),
    table(estimates.parameters, [
      ["Parameter", (row) => row.name],
      ["Mean", number("mean")],
      ["SD", number("sd")],
      ["2.5%", number("lower")],
      ["Median", number("median")],
      ["97.5%", number("upper")],
      ...measureColumns(verdict),
      ["", (row) => row.label, "words"],
    ]),
    note(
      `Variances are in squared units of ${response}, and ranges in ${distanceUnit(report)}. `,
      report.model.levels && `level_sd and drift_sd are in units of ${response}. `,
      "Below, lines and dots are posterior medians, and bands are 95% credible intervals. ",
      times.step > 1 && `One time in ${whole(times.step)} is drawn.`,
    ),
    element("h3", "The mean over time, θ"),
    grid(states(estimates.theta, "θ", response, times, estimates.theta.length === 1)),
    estimates.eta.length > 0 && [
      element("h3", "The precision over time, η"),
      paragraph(
        "A higher η means less variance. The intercept's level trades off against sigma2, which widens its band; its changes are better known.",
      ),
      grid(etaLevel, driftFigure(report), etaSlopes),
    ],
    element("h3", "Spread and correlation"),
    grid(deviationFigure(report), correlationFigure(report)),
    siteEffects(report),
  );
}

const distanceUnit = ({ sites }) => (sites.geographic ? "km" : "the units of x and y");

const isLong = (times) => times.at.length > 500;

function bandOverTime(band, times, yAxis, ...more) {
  const at = positions(times);
  const width = isLong(times) ? 1 : 1.5;
  return {
    xAxis: timeAxis(times),
    yAxis,
    tooltip: tip("axis", (i) => [timeText(times, at[i]), intervalText(band, i)]),
    series: [line(pairs(at, band.middle), COLOUR.main, { width }), ribbon(at, band), ...more],
  };
}

function states(bands, symbol, quantity, times, wide) {
  return bands.map((band, k) => {
    const title = `${symbol}[t,${k + 1}]: ${band.covariate ?? "intercept"}`;
    const level = bands.length > 1 ? `${quantity}, at the covariates' means` : quantity;
    const slope = band.wave
      ? `the wave's amplitude, in ${quantity}`
      : `${quantity} per unit of ${band.covariate}`;
    const unit = k > 0 ? slope : level;
    const zero = k > 0 ? [rule({ yAxis: 0 })] : [];
    return figure({ title, wide: wide || isLong(times), height: 230 }, () =>
      bandOverTime(band, times, axis(unit), ...zero),
    );
  });
}

function driftFigure({ estimates, times }) {
  return figure({ title: "η[t,1] less its mean over time", wide: isLong(times), height: 230 }, () =>
    bandOverTime(estimates.drift, times, axis("change in log precision"), rule({ yAxis: 0 })),
  );
}

function deviationFigure({ estimates, response, times, model }) {
  const { deviation, siteFactors, curveDraws } = estimates;
  const constant = deviation.middle.length < times.at.length;
  const spread = (values) => (constant ? times.at.map(() => values[0]) : values);
  const band = {
    lower: spread(deviation.lower),
    middle: spread(deviation.middle),
    upper: spread(deviation.upper),
  };
  const remark = [
    model.memory && "Of what is new at each time, beyond the mean and the memory. ",
    constant && `This model holds it constant over time, at ${intervalText(deviation, 0)}. `,
    siteFactors && "At a typical site, whose factor is 1. ",
    `From ${whole(curveDraws)} draws, with any nugget included.`,
  ];
  return figure(
    { title: "Standard deviation over time", remark, wide: !constant && isLong(times) },
    () => bandOverTime(band, times, axis(`standard deviation of ${response}`, { min: 0 })),
  );
}

function correlationFigure(report) {
  const { correlation, curveDraws } = report.estimates;
  const at = correlation.middle.map((_, i, all) => (correlation.width * i) / (all.length - 1));
  const remark = `Of the spatial process, without the nugget, up to the network's width. From ${whole(curveDraws)} draws.`;
  return figure({ title: "Correlation against distance", remark }, () => ({
    xAxis: axis(`distance (${distanceUnit(report)})`, {
      min: 0,
      max: "dataMax",
      axisLabel: { showMaxLabel: false },
    }),
    yAxis: axis("correlation", { min: 0, max: 1 }),
    tooltip: tip("axis", (i) => [
      `distance ${significant(at[i], 3)}`,
      intervalText(correlation, i),
    ]),
    series: [line(pairs(at, correlation.middle), COLOUR.main), ribbon(at, correlation)],
  }));
}
