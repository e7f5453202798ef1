import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { settle } from "./browser.js";

const MOST_BYTES = 5_000_000;
const PHONE = { width: 375, height: 700 };

/**
 * Opens a report as a reader would: unfolds it, points at its plots, narrows it and prints it.
 * Gives its faults, its visible text, its tooltips and the number of its plots.
 */
export async function inspect(browser, file) {
  const faults = statSync(file).size > MOST_BYTES ? ["size: over 5 MB"] : [];
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`console: ${error.message}`));
  page.on(
    "request",
    (request) => request.url() !== url && faults.push(`request: ${request.url()}`),
  );
  await page.goto(url, { timeout: 120_000 });
  await page.evaluate(() =>
    document.querySelectorAll("main details").forEach((d) => (d.open = true)),
  );
  await settle(page);
  const text = await page.evaluate(() => document.body.innerText);
  const tooltips = await page.evaluate(pointAtPlots);
  faults.push(...(await page.evaluate(pageFaults)));

  await page.evaluate(() =>
    document.querySelectorAll("details details").forEach((d) => d.remove()),
  );
  await page.setViewportSize(PHONE);
  await settle(page);
  faults.push(...(await page.evaluate(pageFaults)).map((fault) => `${fault}, on a phone`));
  await page.pdf();
  const plots = await page.locator(".plot").count();
  await page.close();
  return { faults, text, tooltips, plots };
}

/** In the page: the tooltips of the first points of every plot. */
function pointAtPlots() {
  const texts = [];
  for (const plot of document.querySelectorAll(".plot")) {
    const chart = window.echarts.getInstanceByDom(plot);
    const { tooltip, series } = chart?.getOption() ?? {};
    for (
      let dataIndex = 0;
      tooltip?.length && dataIndex < Math.min(10, series[0].data.length);
      dataIndex++
    ) {
      chart.dispatchAction({ type: "showTip", seriesIndex: 0, dataIndex });
      texts.push(plot.lastElementChild.textContent);
    }
    chart?.dispatchAction({ type: "hideTip" });
  }
  return texts;
}

/** In the page: what is wrong with it as it stands. */
function pageFaults() {
  const faults = [];
  const plots = [...document.querySelectorAll(".plot")];
  if (plots.length === 0) faults.push("plot: there is none");
  for (const plot of plots) {
    const title = plot.getAttribute("aria-label");
    const option = window.echarts.getInstanceByDom(plot)?.getOption();
    // Grid lines and rules have other greys, so only the data can have these colours.
    const hues = /#0072b2|#b9d7ea|#d55e00|#1c2530|#b4bcc5|rgb\(\d+,\d+,\d+\)/;
    const marks = [...plot.querySelectorAll("svg :is(path, polygon, rect)")].filter((mark) => {
      const { width, height } = mark.getBBox();
      return (
        hues.test(mark.getAttribute("fill") + mark.getAttribute("stroke")) && width + height > 0
      );
    });
    if (marks.length === 0 || /NaN|Infinity/.test(plot.querySelector("svg").outerHTML)) {
      faults.push(`plot: "${title}" is not drawn`);
    } else if (
      ![...option.xAxis, ...option.yAxis].every((axis) => axis.name || axis.type === "category")
    ) {
      faults.push(`plot: "${title}" has an axis with no name`);
    }
  }
  if (document.querySelector("body :is(img, b, iframe)") || document.scripts.length !== 3) {
    faults.push("markup: text has become an element");
  }
  const leak = document.body.innerText.match(
    /.{0,30}\b(undefined|null|NaN|object Object)\b.{0,30}/,
  );
  if (leak) faults.push(`wording: ${leak[0]}`);
  if (document.documentElement.scrollWidth > innerWidth)
    faults.push("layout: wider than the window");
  const policy = document.querySelector("meta[http-equiv=Content-Security-Policy]")?.content;
  if (!policy?.includes("default-src 'none'")) faults.push("policy: the network is not forbidden");
  return faults;
}
