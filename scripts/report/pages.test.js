import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch, settle } from "./browser.js";
import { chains, COVARIATE, RESPONSE, STATIONS, stations } from "./inputs.js";
import { inspect } from "./inspect.js";
import { cells, csvFiles, formulas } from "./spreadsheets.js";

const { DYNGLG, PAGES } = process.env;
const OUT = join(PAGES, "out");
mkdirSync(OUT);
writeFileSync(join(PAGES, "<b>days.csv"), stations(true));
writeFileSync(join(PAGES, "plane.csv"), stations(false));
writeFileSync(join(PAGES, "<b>chains.csv"), chains());
writeFileSync(join(PAGES, "levels.csv"), stations(true, 60));
const browser = await launch();
after(() => browser.close());

function dynglg(status, ...args) {
  const result = spawnSync(DYNGLG, args, { cwd: PAGES, encoding: "utf8" });
  assert.equal(result.status, status, result.stdout + result.stderr);
}

const words = (text) => text.split(" ");
const data = (file) => [
  file,
  "--response",
  RESPONSE,
  `--mean=${COVARIATE}`,
  "--seed",
  "1",
  "--quiet",
];

/** Asserts that a page has no fault and shows these texts. */
async function healthy(file, texts) {
  const page = await inspect(browser, join(OUT, file));
  assert.deepEqual(page.faults, []);
  assert.deepEqual(
    texts.filter((text) => !page.text.includes(text)),
    [],
    "texts that the page lacks",
  );
  return page;
}

test("a converged run", async () => {
  dynglg(
    0,
    "fit",
    ...data("<b>days.csv"),
    `--time-variance=${COVARIATE}`,
    `--holdout=${STATIONS[1]},${STATIONS[2]}`,
    ...words("--space-variance altitude --no-nugget --target-ess 100 --out out/converged"),
  );
  const page = await healthy("converged/report.html", [
    "✓ Converged",
    `Full model of ${RESPONSE}`,
    "<b>days.csv",
    `More variable: ${STATIONS[0]}`,
    `Held out: ${STATIONS[1]}`,
    `Held out: ${STATIONS[2]}`,
    "Trace",
    "Ranks",
    "Autocorrelation",
    "Density",
    "ESS against draws",
    "expected by chance",
    "burn-in 0",
    "Numerical failures",
    `θ[t,2]: ${COVARIATE}`,
    `η[t,2]: ${COVARIATE}`,
    "Standard deviation over time",
    "Correlation against distance",
    "Map of the site factors",
    "Forecasts of the network's mean",
    "Autocorrelation of the network's mean residual",
    "Residual precision over time",
    "Residual precision over space",
    "No: the variance changes over",
    "Predictions against the truth",
    "Calibration",
    "CRPS",
    "dynglg fit",
  ]);
  for (const name of [STATIONS[0], ...STATIONS.slice(3)]) {
    assert.ok(
      page.tooltips.some((tooltip) => tooltip.includes(name)),
      `no tooltip shows ${name}`,
    );
  }
});

test("levels that the model lacks, and then has", async () => {
  const options = "--model DynGLG --chains 2 --warmup 60 --draws 40";
  dynglg(0, "fit", ...data("levels.csv"), ...words(`${options} --out out/lacking`));
  await healthy("lacking/report.html", [
    "✗ Poor fit",
    `Site '${STATIONS[1]}' stays`,
    "Add --site-levels",
    "repeating the last reading beats the model",
  ]);
  const additions = "--site-levels --memory --season 7";
  dynglg(0, "fit", ...data("levels.csv"), ...words(`${options} ${additions} --out out/levels`));
  await healthy("levels/report.html", [
    "✓ Fit checks passed",
    "Map of the site levels",
    `Higher: ${STATIONS[1]}`,
    "Map of the noise factors",
    "the wave's amplitude",
    "This model has memory",
  ]);
});

test("a thousand sites, with neighbours", async () => {
  const model = "--model DynGLG --site-levels --neighbours 3 --seed 1";
  dynglg(0, ...words(`simulate ${model} --site-count 1000 --time-count 6 --out many.csv`));
  const held = Array.from({ length: 150 }, (_, s) => `S0${s + 100}`);
  const run = `--holdout ${held} --chains 2 --warmup 10 --draws 20 --quiet --out out/many`;
  dynglg(0, ...words(`fit many.csv --response z ${model} ${run}`));
  await healthy("many/report.html", [
    "approximated with 3 nearest neighbours",
    "A square has the mean of its sites",
    "The held-out sites are not shown",
    "600 of the 850 sites",
    "S0139 and 110 more",
  ]);
});

test("the reader can choose the site whose forecasts are shown", async () => {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(OUT, "levels/report.html")).href, { timeout: 120_000 });
  for (const name of STATIONS.slice(0, 2)) {
    await page.getByLabel("Site ").and(page.locator("select")).selectOption({ label: name });
    await settle(page);
    const figure = page.locator("figure", { hasText: "Forecasts at " });
    assert.equal(await figure.locator("figcaption").textContent(), `Forecasts at ${name}`);
    assert.equal(await figure.locator("svg").count(), 1);
  }
  await page.close();
});

test("a failed run of many chains, in a plane, on integer times and a log scale", async () => {
  dynglg(
    3,
    "fit",
    ...data("plane.csv"),
    ...words(
      "--model ST --no-nugget --correlation exponential --transform log --chains 12 --warmup 20 --max-draws 20 --holdout-last 3 --out out/failed",
    ),
  );
  await healthy("failed/report.html", [
    "✗ Not converged",
    "What to do",
    "dynglg resume",
    "8 of 12",
    "holds it constant",
    "units of x and y",
  ]);
});

test("one chain too short to judge", async () => {
  dynglg(
    0,
    "fit",
    ...data("plane.csv"),
    ...words("--model STDyn --chains 1 --warmup 20 --draws 4 --holdout-last 1 --out out/short"),
  );
  await healthy("short/report.html", ["Nothing can be said", "too short to measure"]);
});

test("a comparison whose fits converge", async () => {
  dynglg(
    0,
    "compare",
    ...data("plane.csv"),
    ...words("--models G,Dyn --no-nugget --holdout Plain --target-ess 100 --out out/settled"),
  );
  await healthy("settled/report.html", ["Every fit converged", "Calibration"]);
});

test("a comparison whose fits do not", async () => {
  dynglg(
    0,
    "compare",
    ...data("<b>days.csv"),
    ...words("--models G,GLG,Dyn --folds 2 --chains 2 --warmup 50 --draws 50 --out out/compared"),
  );
  await healthy("compared/report.html", [
    "Not every fit converged",
    "★",
    "Differences from the best",
    "dynglg compare",
    ...STATIONS,
  ]);
});

test("a comparison of forecasts", async () => {
  dynglg(
    0,
    "compare",
    ...data("<b>days.csv"),
    ...words("--models G,G+memory --origins 4 --chains 2 --warmup 50 --draws 50 --out out/ahead"),
  );
  await healthy("ahead/report.html", [
    "persistence (baseline)",
    "Scores by horizon",
    "Forecasts against what happened",
  ]);
});

test("another sampler's chains", async () => {
  dynglg(0, "diagnose", "<b>chains.csv", ...words("--report out/chains.html --csv out/chains.csv"));
  await healthy("chains.html", [
    "✗ Not converged",
    "Stuck chains",
    "Not finite",
    "Constant",
    "<b>chains.csv",
    ...STATIONS.slice(0, 3),
  ]);
});

test("names stay text in every CSV file", () => {
  const files = new Map(csvFiles(OUT));
  for (const [name, text] of files) assert.deepEqual(formulas(text), [], name);
  const written = ["summary.csv", "holdout.csv"].flatMap((name) =>
    cells(files.get(join("converged", name))),
  );
  assert.deepEqual(
    STATIONS.filter((name) => !written.includes(name) && !written.includes(`'${name}`)),
    [],
  );
});

test("the CSV check finds a formula", () => {
  assert.deepEqual(formulas('a,-1.5e3,"=1+2"\n\'=3,@x\n'), ["=1+2", "@x"]);
});

const DAMAGE = [
  ["plot", "chart.setOption(", "void ("],
  ["plot", "...option }", "...option, series: [] }"],
  ["console", "const report =", 'console.error("broken"); const report ='],
  ["request", /<meta\s+http-equiv[^>]*>/, '<link rel="stylesheet" href="absent.css" />'],
  ["policy", "default-src 'none'; ", ""],
  ["markup", "return node;", 'if (tag === "td") node.innerHTML = node.textContent; return node;'],
  ["layout", "<main>", '<main style="width: 600px">'],
];
for (const [kind, from, to] of DAMAGE) {
  test(`the page check finds a ${kind} fault when ${from} is changed`, async () => {
    const damaged = join(PAGES, "damaged.html");
    writeFileSync(damaged, readFileSync(join(OUT, "chains.html"), "utf8").replace(from, to));
    const { faults } = await inspect(browser, damaged);
    assert.ok(
      faults.some((fault) => fault.startsWith(`${kind}:`)),
      `found only: ${faults}`,
    );
  });
}
