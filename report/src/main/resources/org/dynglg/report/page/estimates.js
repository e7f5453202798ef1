/* global COLOUR, SITE_HEIGHT, element, paragraph, note, grid, table, section, figure, key, axis, logAxis */
/* global timeAxis, tip, pairs, line, dots, ribbon, whiskers, rule, positions, intervalText, siteMap */
/* global ranked, rankAxis, measureColumns, significant, whole, timeText, provisional */
/* exported estimatesSection */

const NAMED_HIGH = 5;
const NAMED_LOW = 3;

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
    estimates.siteFactors && siteFactorsPart(report),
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
    const unit = k > 0 ? `${quantity} per unit of ${band.covariate}` : level;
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

function deviationFigure({ estimates, response, times }) {
  const { deviation, siteFactors, curveDraws } = estimates;
  const constant = deviation.middle.length < times.at.length;
  const spread = (values) => (constant ? times.at.map(() => values[0]) : values);
  const band = {
    lower: spread(deviation.lower),
    middle: spread(deviation.middle),
    upper: spread(deviation.upper),
  };
  const remark = [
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

function siteFactorsPart(report) {
  const factors = report.estimates.siteFactors;
  const { names } = report.sites;
  const order = ranked(factors.middle);
  const high = order.filter((s) => factors.lower[s] > 1).reverse();
  const low = order.filter((s) => factors.upper[s] < 1);
  const describe = (s) => intervalText(factors, s);
  const mention = (some, most, kind) =>
    some.length > 0 &&
    paragraph(
      element("strong", `${kind}: `),
      some
        .slice(0, most)
        .map((s) => `${names[s]} (×${significant(factors.middle[s], 3)})`)
        .join(", "),
      some.length > most ? ` and ${some.length - most} more.` : ".",
    );
  const colour = (s) =>
    factors.lower[s] > 1 ? COLOUR.alert : factors.upper[s] < 1 ? COLOUR.main : COLOUR.muted;
  const legend = key(
    ["above 1", COLOUR.alert, "dot"],
    ["below 1", COLOUR.main, "dot"],
    ["interval covers 1", COLOUR.muted, "dot"],
  );
  const yAxis = () =>
    Math.max(...factors.upper) > 8
      ? logAxis("site factor", [...factors.lower, ...factors.upper])
      : axis("site factor");
  return [
    element("h3", "Site factors and outlying stations"),
    paragraph(
      "A site's factor multiplies the standard deviation of the spatial process there; 1 is typical. ",
      high.length + low.length > 0
        ? "These stations' intervals exclude 1."
        : "No station stands out: every interval covers 1.",
    ),
    mention(high, NAMED_HIGH, "More variable"),
    mention(low, NAMED_LOW, "Less variable"),
    grid(
      siteMap(report, {
        title: "Map of the site factors",
        ratios: factors.middle,
        named: [...high.slice(0, NAMED_HIGH), ...low.slice(0, NAMED_LOW)],
        warmAbove: true,
        describe,
      }),
      figure({ title: "Site factors with their intervals", legend, height: SITE_HEIGHT }, () => ({
        xAxis: rankAxis(order.length),
        yAxis: yAxis(),
        tooltip: tip("item", (i) => [names[order[i]], describe(order[i])]),
        series: [
          dots(
            order.map((s, i) => ({
              value: [i + 1, factors.middle[s]],
              itemStyle: { color: colour(s) },
            })),
            COLOUR.main,
            order.length > 150 ? 4 : 6,
          ),
          whiskers(
            order.map((s, i) => [i + 1, factors.lower[s], factors.upper[s]]),
            "#b4bcc5",
            order.length > 150 ? 1 : 2,
          ),
          rule({ yAxis: 1 }),
        ],
      })),
    ),
  ];
}
