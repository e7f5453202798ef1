// Makes the manual's picture: a report's verdicts and a few of its plots.
// Usage, once scripts/check-report has run: node scripts/report/screenshot.js REPORT PNG
import { pathToFileURL } from "node:url";
import { launch, settle } from "./browser.js";

const PLOTS = [
  ["Map of the site levels", "Map of the site factors"],
  ["Forecasts at"],
  ["Trace", "Ranks", "Autocorrelation", "Density"],
];

const [report, picture] = process.argv.slice(2);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1120, height: 600 } });
await page.goto(pathToFileURL(report).href, { timeout: 120_000 });
await page.evaluate((rows) => {
  const figures = [...document.querySelectorAll("figure")];
  const grids = rows.map((titles) => {
    const row = titles.map((title) =>
      figures.find((figure) => figure.textContent.startsWith(title)),
    );
    const grid = row[0].parentElement.cloneNode();
    grid.append(...row);
    return grid;
  });
  const verdicts = document.querySelectorAll("main > .verdict");
  document.querySelector("main").replaceChildren(...verdicts, ...grids);
  document.querySelector("footer").remove();
}, PLOTS);
await settle(page);
await page.screenshot({ path: picture, fullPage: true, timeout: 120_000 });
await browser.close();
