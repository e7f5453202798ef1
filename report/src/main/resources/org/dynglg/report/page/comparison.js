/* global COLOUR, MARGIN, element, paragraph, note, table, section, figure, key, axis, line */
/* global dots, rule, measureColumns, scoreText, coverageFigure, significant, whole, plural, shorten */
/* global pitFigure, PIT_READING, baselinesSection, predictionsSection */
/* exported comparisonSections, standing, ranking */

/** A model's standing on one score: the best, tied with it, behind it, or not known. */
function standing(result) {
  if (result.best) return "best";
  if (result.error === null || result.value === null) return "unknown";
  return result.ties ? "tied" : "behind";
}

/** The scores on which less is better, each with its position among a model's results. */
const ranking = (scores) => [...scores.entries()].filter(([, score]) => score.name !== "coverage");

function comparisonSections(comparison) {
  const { scores, models, count, folds, origins } = comparison;
  const how = origins > 0 ? `, one step ahead from ${plural(origins, "origin")}` : "";
  const name = (model) => (model.converged ? model.name : element("span.miss", `${model.name} ✗`));
  return [
    section(
      "Scores",
      paragraph(
        `Each model predicted ${plural(count, "reading")} that it had not seen${folds > 1 ? `, in ${folds} folds of sites` : how}. Lower is better, except that coverage should be near 95%.`,
      ),
      table(models, [
        ["Model", name],
        ...scores.map((score, s) => [
          score.name,
          (model) => scoreCell(score.name, model.results[s]),
        ]),
      ]),
      note(
        "★ marks the best and ≈ a tie with it: a difference within two standard errors. Under each score is its difference from the best ± that error. ",
        ranking(scores).map(([, score]) => `${score.name}: ${score.description}. `),
      ),
      element("h3", "Differences from the best"),
      key(
        ["best", COLOUR.ink, "dot"],
        ["tied", COLOUR.main, "ring"],
        ["behind", COLOUR.alert, "dot"],
        ["two standard errors either way", COLOUR.muted],
      ),
      element(
        "div.grid.thirds",
        ranking(scores).map(([s, score]) => differenceFigure(score, s, models)),
      ),
    ),
    baselinesSection(comparison),
    comparison.shown && predictionsSection(comparison),
    section(
      "Calibration",
      paragraph(
        `The histograms show where the truth fell in each model's predictions. ${PIT_READING}`,
      ),
      element(
        "div.grid.thirds",
        coverageFigure(models),
        models.map((model) => pitFigure(model.name, model.pit)),
      ),
    ),
    section(
      "Convergence",
      paragraph(
        "Each figure is the worst over a model's variables, and over its fits if there are several.",
      ),
      table(models.map(worstFit), [
        ["Model", name],
        ["Converged", (model) => (model.converged ? "yes" : element("span.miss", "no"))],
        ...measureColumns(models[0].fits[0]),
        ["Most draws per chain", (model) => whole(model.draws)],
      ]),
    ),
  ];
}

/** A model with the worst of each measure over its folds. */
function worstFit(model) {
  const over = (field, pick) => {
    const values = model.fits.map((fit) => fit[field]);
    return values.includes(null) ? null : pick(...values);
  };
  return {
    ...model,
    essBulk: over("essBulk", Math.min),
    essTail: over("essTail", Math.min),
    rhat: over("rhat", Math.max),
    draws: over("draws", Math.max),
  };
}

function scoreCell(name, result) {
  const text = scoreText(name, result.value);
  if (result.best) return element("span.best", `★ ${text}`);
  const size = (value) => (name === "coverage" ? (100 * value).toFixed(1) : significant(value, 2));
  const gap = `${result.difference < 0 ? "" : "+"}${size(result.difference)}`;
  return [
    standing(result) === "tied" ? `≈ ${text}` : text,
    result.difference !== null &&
      element("div.note", result.error === null ? gap : `${gap} ± ${size(result.error)}`),
  ];
}

function differenceFigure(score, s, models) {
  const rows = models
    .map((model, m) => ({ m, ...model.results[s] }))
    .filter((row) => row.difference !== null);
  const colour = (row) =>
    ({ best: COLOUR.ink, tied: COLOUR.main, behind: COLOUR.alert, unknown: COLOUR.muted })[
      standing(row)
    ];
  const point = (row) => ({
    value: [row.difference, row.m],
    itemStyle: {
      color: standing(row) === "tied" ? "white" : colour(row),
      borderColor: colour(row),
      borderWidth: 2,
      opacity: 1,
    },
  });
  const interval = (row) =>
    line(
      [-2, 2].map((errors) => [row.difference + errors * row.error, row.m]),
      colour(row),
      { width: 2 },
    );
  const names = models.map((model) => shorten(model.name, 24));
  const margin = {
    ...MARGIN,
    top: 6,
    left: 14 + 7.5 * Math.max(...names.map((name) => name.length)),
  };
  return (
    rows.length > 0 &&
    figure({ title: score.name, height: 56 + 26 * models.length }, () => ({
      grid: margin,
      xAxis: axis(`${score.name} less the best`, { splitNumber: 3 }),
      yAxis: axis("", {
        type: "category",
        data: names,
        inverse: true,
        axisLabel: { formatter: (name) => name, interval: 0 },
      }),
      series: [
        dots(rows.map(point), COLOUR.main, 8),
        ...rows.filter((row) => row.error > 0).map(interval),
        rule({ xAxis: 0 }),
      ],
    }))
  );
}
