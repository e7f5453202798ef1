/* global COLOUR, PALETTE, element, paragraph, note, grid, table, section, disclosure, figure, key, axis */
/* global pairs, line, dots, bars, rule, measures, variablePanel, significant, whole, percent, plural */
/* exported convergenceSection, measureColumns */

const OPEN_PANELS = 2;

function convergenceSection({ worst, plotted, growth, geweke, thinning, moves }, verdict) {
  const folded = plotted.slice(OPEN_PANELS);
  return section(
    "Convergence",
    paragraph(
      "The effective sample size (ESS) is the number of independent draws that the chains are worth, ",
      "for the bulk of a distribution and for its tails. R-hat is 1 when the chains agree.",
    ),
    element(
      "h3",
      verdict.variables > worst.length
        ? `The ${worst.length} worst of ${whole(verdict.variables)} variables`
        : "Variables, the worst first",
    ),
    table(worst, [
      ["Variable", (variable) => variable.name],
      ...measureColumns(verdict),
      ["Worst Geweke Z", (variable) => variable.geweke?.toFixed(2) ?? "–"],
      ["", remarks, "words"],
    ]),
    element("h3", "Chain by chain, the worst first"),
    paragraph(
      "Healthy chains overlap in trace and density, have level ranks, and soon lose their autocorrelation.",
      plotted.length < verdict.variables && " An array is shown by its worst element.",
    ),
    plotted.slice(0, OPEN_PANELS).map((variable) => variablePanel(variable, verdict, true)),
    folded.length > 0 &&
      disclosure(
        [
          element("strong", plural(folded.length, "more variable")),
          element("span.note", folded.map(({ name }) => name).join(", ")),
        ],
        false,
        folded.map((variable) => variablePanel(variable, verdict, false)),
      ),
    grid(
      growth.length > 0 && growthFigure(growth, verdict),
      geweke.tests > 0 && gewekeFigure(geweke),
    ),
    element("h3", "Burn-in and thinning"),
    paragraph(thinning.lines.join(" ")),
    note(
      moves && "Warm-up is already left out. ",
      thinning.variables < verdict.variables && [
        `This was checked on the worst ${whole(thinning.variables)} of the variables only, and others may need more draws; `,
        element("code", `dynglg diagnose RUN --target-ess ${verdict.bulkTarget}`),
        " checks them all. ",
      ],
      "Thinning saves space, but never improves an estimate.",
    ),
    moves && movesPart(moves),
  );
}

function measureColumns(targets) {
  return [
    ["Bulk ESS", (row) => measures(row, targets).bulk],
    ["Tail ESS", (row) => measures(row, targets).tail],
    ["R-hat", (row) => measures(row, targets).rhat],
  ];
}

function remarks({ label, status, stuck }) {
  const state = { CONSTANT: "constant", NOT_FINITE: "not finite", TOO_SHORT: "too few draws" }[
    status
  ];
  return [label, state, stuck && "a chain is stuck"].filter(Boolean).join("; ");
}

function growthFigure(growth, verdict) {
  // A target far above the curves would flatten them. An unseen dot keeps a near one in view.
  const near = 4 * Math.max(...growth.flatMap(({ bulk }) => bulk)) > verdict.bulkTarget;
  const target = [
    rule({ yAxis: verdict.bulkTarget }),
    dots([[0, verdict.bulkTarget]], "transparent"),
  ];
  const caption = {
    title: "ESS against draws",
    legend: key(
      ...growth.map(({ name }, i) => [name, PALETTE[i]]),
      near && ["bulk target", COLOUR.muted, "dashed"],
    ),
    remark:
      "Solid lines are bulk ESS and dotted ones tail ESS. They should rise steadily; if one stays level or falls, more draws may not help.",
  };
  const curves = growth.flatMap(({ draws, bulk, tail }, i) => [
    {
      ...line(pairs(draws, bulk), PALETTE[i], { width: 2 }),
      showSymbol: true,
      symbol: ["circle", "rect", "triangle"][i],
      symbolSize: 6,
    },
    line(pairs(draws, tail), PALETTE[i], { type: "dotted" }),
  ]);
  return figure(caption, () => ({
    xAxis: axis("draws per chain", { min: 0, minInterval: 1 }),
    yAxis: axis("effective sample size", { min: 0 }),
    series: near ? [...curves, ...target] : curves,
  }));
}

function gewekeFigure(geweke) {
  const { from, width, counts, tests, beyond, expected } = geweke;
  const caption = {
    title: `Geweke Z: ${whole(beyond)} beyond ±1.96, ${expected < 10 ? significant(expected, 2) : whole(expected)} expected by chance`,
    legend: key(
      ["observed", COLOUR.band, "area"],
      ["beyond ±1.96", COLOUR.alert, "area"],
      ["expected", COLOUR.ink],
    ),
    remark: `Each of the ${plural(tests, "score")} compares the start of one chain of one variable with its end. Related variables fail together, so the count swings widely and does not decide the verdict.`,
  };
  const normal = (z) => (tests * width * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  const curve = Array.from(
    { length: 10 * counts.length + 1 },
    (_, i) => from + (i * width) / 10,
  ).map((z) => [z, normal(z)]);
  return figure(caption, () => ({
    xAxis: axis("Z (the end bars take all beyond)", { min: -5, max: 5, interval: 1 }),
    yAxis: axis("scores", { min: 0, minInterval: 1 }),
    series: [
      bars(geweke, (z) => (Math.abs(z) > 1.96 ? COLOUR.alert : COLOUR.band)),
      line(curve, COLOUR.ink),
    ],
  }));
}

function movesPart(chains) {
  const moves = new Set(chains.flatMap((chain) => chain.acceptance.map(({ move }) => move)));
  const rate = (chain, name) => chain.acceptance.find(({ move }) => move === name)?.rate ?? null;
  const counted = chains.every((chain) => chain.divergences !== null);
  const failures = chains.reduce((sum, chain) => sum + chain.failures, 0);
  return [
    element("h3", "Acceptance rates, divergences and numerical failures"),
    paragraph(
      failures === 0
        ? "No proposal failed numerically after warm-up."
        : `After warm-up, ${plural(failures, "proposal")} had no computable density and had to be rejected. A few are harmless; many point to a nearly singular covariance, which a nugget mends.`,
    ),
    table(chains, [
      ["Chain", ({ chain }) => String(chain)],
      ["Iterations", ({ iterations }) => whole(iterations)],
      ["Iterations per draw", ({ thin }) => whole(thin)],
      ...[...moves].map((move) => [`Accepted: ${move}`, (chain) => percent(rate(chain, move))]),
      ...(counted ? [["Divergences", (chain) => whole(chain.divergences)]] : []),
      ["Numerical failures", (chain) => whole(chain.failures)],
    ]),
  ];
}
