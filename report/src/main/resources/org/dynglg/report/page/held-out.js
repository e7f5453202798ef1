/* global COLOUR, PALETTE, element, paragraph, grid, table, figure, key, axis, timeAxis, tip, pairs, line */
/* global dots, bars, ribbon, whiskers, rule, positions, intervalText, significant, whole, percent, plural, timeText */
/* exported heldOutPart, scoreText, coverageFigure, pitFigure, PIT_READING, truthFigure, siteFigure */
/* exported MISSED, readings */

const scoreText = (name, value) => (name === "coverage" ? percent(value, 1) : significant(value));

/** Predictions of the readings that the fit did not see, on the response's own scale. */
function heldOutPart({ heldOut }) {
  const { scores, count, siteCount, pit, series, response } = heldOut;
  return [
    element("h3", "Held-out predictions"),
    paragraph(
      `${plural(count, "reading")} at ${plural(siteCount, "site")} were kept from the fit and then predicted. Lower scores are better, and coverage should be near 95%.`,
    ),
    table(scores, [
      ["Score", ({ name }) => name],
      ["Value", ({ name, value }) => scoreText(name, value)],
      ["", ({ description }) => description, "words"],
    ]),
    element(
      "div.grid.thirds",
      truthFigure(heldOut),
      pitFigure("Calibration: where the truth fell", pit, PIT_READING),
      coverageFigure([{ name: "observed", pit }]),
    ),
    !heldOut.allSeries &&
      paragraph(`These ${series.length} sites run from the worst predicted to the best, by RMSE.`),
    grid(series.map((site) => siteFigure(site, response))),
  ];
}

const PIT_READING =
  "A U means that predictions are too narrow, a hump that they are too wide, and a slope that they are biased.";
const MISSED = ["outside its interval", COLOUR.alert, "dot"];

/** Dots for the readings, coloured by whether their 95% intervals hold them. */
function readings(xs, { observed, lower, upper }, colour, size) {
  const points = xs.map((x, i) => ({
    value: [x, observed[i]],
    itemStyle: { color: observed[i] < lower[i] || observed[i] > upper[i] ? COLOUR.alert : colour },
  }));
  return dots(points, colour, xs.length < 100 ? 6 : size);
}

function truthFigure({ sample, count, response }) {
  const shown = sample.middle.length;
  const caption = {
    title: "Predictions against the truth",
    legend: key(["inside", COLOUR.main, "dot"], MISSED),
    remark: `Perfect predictions lie on the dashed line.${shown < count ? ` ${whole(shown)} of the readings are drawn.` : ""}`,
    height: 280,
  };
  const ends = [Math.min(...sample.middle), Math.max(...sample.middle)];
  return figure(caption, () => ({
    xAxis: axis(`predicted ${response}`),
    yAxis: axis(`observed ${response}`),
    series: [
      readings(sample.middle, sample, COLOUR.main, 3.5),
      { ...line(pairs(ends, ends), COLOUR.ink, { type: "dashed", width: 1 }), z: 5 },
    ],
  }));
}

function pitFigure(title, pit, remark) {
  const count = pit.counts.reduce((sum, some) => sum + some);
  const counts = pit.counts
    .filter((_, i) => i % 2 === 0)
    .map((first, i) => first + pit.counts[2 * i + 1]);
  const caption = {
    title,
    legend: key(["observed", COLOUR.band, "area"], ["calibrated", COLOUR.muted, "dashed"]),
    remark,
    height: 280,
  };
  return figure(caption, () => ({
    xAxis: axis("truth's predictive quantile (PIT)", { min: 0, max: 1, interval: 0.25 }),
    yAxis: axis("readings", { min: 0, minInterval: 1 }),
    series: [
      bars({ from: 0, width: 2 * pit.width, counts }, () => COLOUR.band),
      rule({ yAxis: count / counts.length }),
    ],
  }));
}

/** The share of readings inside the central intervals of every level, for each {name, pit}. */
function coverageFigure(models) {
  const colour = (m) => PALETTE[m % PALETTE.length];
  const dash = (m) => (m < PALETTE.length ? "line" : "dashed");
  const curve = ({ counts }) => {
    const half = counts.length / 2;
    const inside = (k) => counts.slice(half - k, half + k).reduce((sum, count) => sum + count, 0);
    return Array.from({ length: half + 1 }, (_, k) => [
      (100 * k) / half,
      (100 * inside(k)) / inside(half),
    ]);
  };
  const caption = {
    title: "Calibration: coverage of the intervals",
    legend: key(...models.map(({ name }, m) => [name, colour(m), dash(m)]), [
      "calibrated",
      COLOUR.muted,
      "dashed",
    ]),
    remark: "Above the dashed line intervals are too wide; below it, too narrow.",
    height: 280,
  };
  const scale = { min: 0, max: 100, interval: 25 };
  return figure(caption, () => ({
    xAxis: axis("level of the central interval (%)", scale),
    yAxis: axis("readings inside it (%)", scale),
    series: [
      ...models.map(({ pit }, m) =>
        line(curve(pit), colour(m), { width: 2, type: dash(m) === "line" ? "solid" : "dashed" }),
      ),
      line(pairs([0, 100], [0, 100]), COLOUR.muted, { type: "dashed", width: 1 }),
    ],
  }));
}

function siteFigure(site, response) {
  const { times } = site;
  const at = positions(times);
  const caption = {
    title: `Held out: ${site.name}`,
    legend: key(
      ["predicted mean", COLOUR.main],
      ["95% interval", COLOUR.band, "area"],
      ["observed", COLOUR.ink, "dot"],
      MISSED,
    ),
    remark: times.step > 1 && `One reading in ${whole(times.step)} is drawn.`,
    wide: at.length > 100,
    height: 220,
  };
  return figure(caption, () => ({
    xAxis: timeAxis(times),
    yAxis: axis(response),
    tooltip: tip("axis", (i) => [
      timeText(times, at[i]),
      `observed ${significant(site.observed[i])}`,
      `predicted ${intervalText(site, i)}`,
    ]),
    series: [
      line(pairs(at, site.middle), COLOUR.main, { width: 1 }),
      at.length > 1
        ? ribbon(at, site)
        : whiskers([[at[0], site.lower[0], site.upper[0]]], COLOUR.band, 12),
      readings(at, site, COLOUR.ink, 3),
    ],
  }));
}
