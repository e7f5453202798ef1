/* global element, paragraph, list, standing, ranking */
/* exported comparisonCard */

/** Beyond this R-hat the chains are in different places, and not merely short. */
const DISAGREEMENT = 1.1;

const namesOf = (models) => new Intl.ListFormat("en-GB").format(models.map(({ name }) => name));

/** What a comparison found, in words. */
function comparisonCard({ scores, models, baselineWins, verdict }) {
  const having = (s, state) => models.filter((model) => standing(model.results[s]) === state);
  const judged = ranking(scores).filter(([s]) => having(s, "best").length > 0);
  const wins = (model) => judged.filter(([s]) => model.results[s].best).length;
  const leader = models.reduce((one, other) => (wins(other) > wins(one) ? other : one));
  const unbeaten = models.filter((model) =>
    judged.every(([s]) => standing(model.results[s]) !== "behind"),
  );
  const clear = unbeaten.length === 1 && unbeaten[0] === leader;
  const findings = [
    `${leader.name} is best on ${wins(leader) === judged.length ? "all" : `${wins(leader)} of the`} ${judged.length} scores.`,
    unbeaten.length > 1 && ` No score is shown to separate ${namesOf(unbeaten)}.`,
    unbeaten.length === 0 &&
      " Every model is clearly behind on some score, so choose by the one that matters to you.",
  ];
  const byScore = judged.map(([s, { name }]) => {
    const tied = having(s, "tied");
    const ties =
      tied.length > 1 && tied.length === models.length - 1 ? "all the others" : namesOf(tied);
    return [
      `${name}: `,
      element("strong", namesOf(having(s, "best"))),
      ties && `, tied with ${ties}`,
    ];
  });
  const failed = models.filter((model) => !model.converged);
  const baselines = paragraph(
    baselineWins ? element("strong", verdict.join(" ")) : verdict.join(" "),
  );
  if (failed.length === 0 && baselineWins) {
    return element(
      "div.verdict.bad",
      element("h2", "✗ A simple baseline predicts best"),
      baselines,
      paragraph("Every fit converged. Among the models, ", findings),
      list(byScore),
    );
  }
  if (failed.length === 0) {
    const headline = clear ? `✓ ${leader.name} predicts best` : "No clear winner";
    return element(
      clear ? "div.verdict.good" : "div.verdict",
      element("h2", headline),
      paragraph("Every fit converged. ", findings),
      list(byScore),
      baselines,
    );
  }
  return element(
    "div.verdict.bad",
    element("h2", "✗ Not every fit converged"),
    paragraph(
      element("strong", `Do not rely on the scores of ${namesOf(failed)} yet.`),
      " As they stand, ",
      findings,
    ),
    list(byScore),
    baselines,
    element("h3", "What to do"),
    list(comparisonAdvice(failed)),
  );
}

function comparisonAdvice(failed) {
  const code = (text) => element("code", text);
  const apart = failed.filter((model) => model.fits.some((fit) => fit.rhat > DISAGREEMENT));
  return [
    ["Compare again with a higher ", code("--max-draws"), " or ", code("--draws"), "."],
    apart.length > 0 &&
      `The chains of ${namesOf(apart)} disagree widely. If they are already long, the posterior may have several modes, and more draws will not help.`,
    [
      "To see a model's chains, run ",
      code("dynglg report"),
      " on its folder under ",
      code("runs"),
      ".",
    ],
  ].filter(Boolean);
}
