/* global COLOUR, PALETTE, MISSED, element, paragraph, note, grid, figure, key, axis, timeAxis, tip, pairs */
/* global line, whiskers, readings, positions, intervalText, significant, whole, percent, plural, timeText */
/* global discard */
/* exported forecastsPart */

/** Errors within this share of each other are called level. */
const LEVEL = 0.02;

/** One-step forecasts of the last fitted times, beside "the next reading is like the last". */
function forecastsPart({ forecasts, response }) {
  const { times, errors, network, sites, siteStep } = forecasts;
  const at = positions(times);
  const plot = (title, series) => forecastFigure(title, series, times, response);

  // At first the site shown is the one with the median error, which neither flatters nor maligns.
  const typical = [...sites].sort((a, b) => a.errors.model - b.errors.model)[sites.length >> 1];
  const chooser = element(
    "select",
    sites.map(({ name }) => element("option", name)),
  );
  chooser.selectedIndex = sites.indexOf(typical);
  const chosen = grid();
  const show = () => {
    const site = sites[chooser.selectedIndex];
    discard(chosen);
    chosen.replaceChildren(plot(`Forecasts at ${site.name}`, site));
  };
  chooser.addEventListener("change", show);
  show();

  return [
    element("h3", "Forecasts against what happened"),
    paragraph(
      forecastAnswer(errors),
      ` Each of the last ${plural(at.length, "time")} was forecast from the readings before it. `,
      `Over ${plural(errors.count, "reading")} of ${response}, ${errorText(errors)}`,
    ),
    grid(plot("Forecasts of the network's mean, over the sites with a reading", network)),
    paragraph(
      element("label", "Site ", chooser),
      siteStep > 1 && element("span.note", ` One site in ${whole(siteStep)} is offered.`),
    ),
    chosen,
    note(
      "This is not a held-out test. The filter forecasts θ and any memory from the past alone, but the other parameters, any site levels among them, come from one posterior draw that saw these times. ",
      "That flatters the model. For a fair test, use ",
      element("code", "dynglg compare --origins"),
      ".",
    ),
  ];
}

function forecastAnswer({ model, persistence }) {
  const baseline = "repeating the last reading";
  if (Math.abs(model - persistence) <= LEVEL * persistence) {
    return element("strong", `One step ahead, the model is level with ${baseline}.`);
  }
  return model < persistence
    ? element("strong", `One step ahead, the model beats ${baseline}.`)
    : element("span.miss", `One step ahead, ${baseline} beats the model.`);
}

const errorText = ({ model, persistence, coverage }) =>
  `the mean absolute error is ${significant(model, 3)}, against ${significant(persistence, 3)} for the last reading, and the 95% intervals hold ${percent(coverage)}.`;

function forecastFigure(title, series, times, response) {
  const at = positions(times);
  const { model, persistence, coverage } = series.errors;
  const caption = {
    title,
    legend: key(
      ["forecast", COLOUR.main],
      ["95% interval", COLOUR.band, "area"],
      ["the last reading", PALETTE[1], "dashed"],
      ["observed", COLOUR.ink, "dot"],
      MISSED,
    ),
    remark: `Mean absolute error ${significant(model, 3)} (the last reading: ${significant(persistence, 3)}). The intervals hold ${percent(coverage)}.`,
    wide: true,
    height: 240,
  };
  const intervals = at
    .map((x, i) => [x, series.lower[i], series.upper[i]])
    .filter((item) => !item.includes(null));
  const half = at.length > 1 ? (at[1] - at[0]) / 2 : 0.5;
  return figure(caption, (width) => ({
    xAxis: { ...timeAxis(times), min: at[0] - half, max: at.at(-1) + half, splitNumber: 4 },
    yAxis: axis(response),
    tooltip: tip("axis", (i) => [
      timeText(times, at[i]),
      `observed ${significant(series.observed[i], 3)}`,
      `forecast ${intervalText(series, i)}`,
      `last reading ${significant(series.persistence[i], 3)}`,
    ]),
    series: [
      line(pairs(at, series.middle), COLOUR.main, { width: 2 }),
      line(pairs(at, series.persistence), PALETTE[1], { type: "dashed" }),
      // A bar for each time, so that a gap stays a gap.
      whiskers(intervals, COLOUR.band, Math.min(16, (0.7 * width) / at.length)),
      readings(at, series, COLOUR.ink, 6),
    ],
  }));
}
