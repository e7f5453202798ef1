/* global PALETTE, element, note, disclosure, figure, key, axis, line, rule, measures, whole */
/* exported variablePanel */

const PANEL_HEIGHT = 200;

/** One variable's trace, ranks, autocorrelation and density, by chain. */
function variablePanel(variable, verdict, open) {
  const { bulk, rhat } = measures(variable, verdict);
  const summary = [
    element("strong", variable.name),
    element("span.note", variable.label),
    element("span.note", "bulk ESS ", bulk, ", R-hat ", rhat),
  ];
  const finite = variable.chains.flatMap((chain) => chain.trace).filter(Number.isFinite);
  const scale = valueScale(variable.name, finite);
  const usable = variable.status === "USABLE";
  const small = (title, option) => figure({ title, height: PANEL_HEIGHT }, option);
  const legend = key(...chainLabels(variable.chains).map((label, c) => [label, PALETTE[c]]));
  if (variable.chains.length < verdict.chains) {
    legend.append(
      `(the ${variable.chains.length} of ${verdict.chains} that are least like the rest)`,
    );
  }
  return disclosure(
    summary,
    open,
    legend,
    element(
      "div.grid.small",
      finite.length > 0 && small("Trace", () => tracePlot(variable, scale)),
      usable && [
        small("Ranks", () => rankPlot(variable)),
        small("Autocorrelation", () => autocorrelationPlot(variable)),
        scale.most > scale.least && small("Density", () => densityPlot(variable, scale)),
      ],
    ),
    !usable && note(UNUSABLE[variable.status]),
  );
}

/** The chains' names, less a file or a folder that they all share. */
function chainLabels(chains) {
  let names = chains.map(({ name }) => (/^\d+$/.test(name) ? `chain ${name}` : name));
  for (const part of [/ of .*$/, /^.*[/\\]/]) {
    const shared = new Set(names.map((name) => name.match(part)?.[0])).size === 1;
    names = shared ? names.map((name) => name.replace(part, "")) : names;
  }
  return names;
}

const UNUSABLE = {
  CONSTANT: "All draws are equal, so there is nothing to measure.",
  NOT_FINITE: "Some draws are not finite, so nothing is measured. The trace leaves them out.",
  TOO_SHORT: "The chains are too short to measure.",
};

/** Positive draws that span orders of magnitude are shown as logarithms. */
function valueScale(name, values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return least > 0 && most > 100 * least
    ? { name: `log₁₀ ${name}`, apply: Math.log10, least: Math.log10(least), most: Math.log10(most) }
    : { name, apply: (value) => value, least, most };
}

const byChain = (variable, points, style) =>
  variable.chains.map((chain, c) => line(points(chain), PALETTE[c], style));

function tracePlot(variable, scale) {
  const { step } = variable;
  const points = ({ trace }) =>
    trace.map((x, i) => [1 + i * step, x === null ? null : scale.apply(x)]);
  return {
    xAxis: axis(step > 1 ? `draw (one in ${whole(step)} shown)` : "draw", {
      min: 0,
      max: "dataMax",
      minInterval: 1,
      axisLabel: { showMaxLabel: false },
    }),
    yAxis: axis(scale.name),
    series: byChain(variable, points, {
      width: variable.chains[0].trace.length > 150 ? 0.7 : 1.2,
      opacity: 0.85,
    }),
  };
}

function rankPlot(variable) {
  const bins = variable.chains[0].ranks.length;
  const even = variable.chains[0].ranks.reduce((sum, count) => sum + count) / bins;
  const steps = ({ ranks }) =>
    ranks.flatMap((count, i) => [i, i + 1].map((edge) => [(100 * edge) / bins, count]));
  return {
    xAxis: axis("rank among all draws (%)", { min: 0, max: 100, interval: 25 }),
    yAxis: axis("draws", { min: 0, minInterval: 1 }),
    series: [...byChain(variable, steps, { width: 1.2 }), rule({ yAxis: even })],
  };
}

function autocorrelationPlot(variable) {
  const points = ({ acf }) => acf.map((value, lag) => [lag, value]);
  return {
    xAxis: axis("lag (draws)", { min: 0, max: "dataMax", minInterval: 1 }),
    yAxis: axis("correlation", {
      max: 1,
      min: ({ min }) => (min < -0.25 ? -1 : -0.25),
      interval: 0.25,
    }),
    series: [...byChain(variable, points, { width: 1.2 }), rule({ yAxis: 0 })],
  };
}

/** Gaussian kernel estimates, with Silverman's bandwidth but never narrower than the grid. */
function densityPlot(variable, scale) {
  const gap = (scale.most - scale.least) / 80;
  const grid = Array.from({ length: 81 }, (_, i) => scale.least + i * gap);
  const points = ({ trace }) => {
    const sorted = trace.map(scale.apply).sort((a, b) => a - b);
    const n = sorted.length;
    const spread = (sorted[Math.floor(0.75 * n)] - sorted[Math.floor(0.25 * n)]) / 1.34;
    const width = Math.max(gap, 0.9 * spread * n ** -0.2);
    const mass = (at) =>
      sorted.reduce((sum, x) => sum + Math.exp(-(((at - x) / width) ** 2) / 2), 0);
    return grid.map((at) => [at, mass(at) / (n * width * Math.sqrt(2 * Math.PI))]);
  };
  return {
    xAxis: axis(scale.name),
    yAxis: axis("density", { min: 0 }),
    series: byChain(variable, points, { width: 1.2 }),
  };
}
