/* global echarts, element, note, tick, shorten */
/* exported COLOUR, PALETTE, MARGIN, figure, key, axis, logAxis, timeAxis, tip, redrawAll, discard */

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const PALETTE = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#000000",
  "#8c8c8c",
];
const COLOUR = {
  main: PALETTE[0],
  band: "#b9d7ea",
  alert: PALETTE[5],
  ink: "#1c2530",
  muted: "#55616e",
  reference: "#d9dee4",
};
const MARGIN = { left: 54, right: 16, top: 26, bottom: 42 };

/** Each plot's element, with the function that makes its ECharts option for a width and height. */
const plots = new Map();
const sizes = new ResizeObserver((changes) => changes.forEach((change) => draw(change.target)));

/** A captioned plot. It is drawn when it first takes up room, and again when its width changes. */
function figure({ title, legend, remark, height = 250, wide = false }, option) {
  const plot = element("div.plot");
  plot.style.height = `${height}px`;
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", title);
  plots.set(plot, option);
  sizes.observe(plot);
  const caption = element("figcaption", title);
  return element(wide ? "figure.wide" : "figure", caption, legend, plot, remark && note(remark));
}

function draw(plot) {
  const { clientWidth: width, clientHeight: height } = plot;
  if (plot.closest("details:not([open])") || width === 0) return;
  const earlier = echarts.getInstanceByDom(plot);
  if (earlier?.getWidth() === width) return;
  earlier?.dispose();
  const option = plots.get(plot)(width, height);
  // A y axis's name stands level above it, where it cannot collide with long labels.
  Object.assign(option.yAxis, {
    name: shorten(option.yAxis.name, Math.floor(width / 6.6)),
    nameLocation: "end",
    nameGap: 10,
    nameTextStyle: {
      color: COLOUR.muted,
      align: "left",
      padding: [0, 0, 0, -(option.grid ?? MARGIN).left],
    },
  });
  option.xAxis.name = shorten(option.xAxis.name, Math.floor(width / 7.5));
  option.xAxis.splitNumber ??= Math.max(3, Math.min(10, Math.floor(width / 90)));
  const chart = echarts.init(plot, null, { renderer: "svg" });
  const textStyle = { fontFamily: getComputedStyle(plot).fontFamily };
  chart.setOption({ animation: false, useUTC: true, grid: MARGIN, textStyle, ...option });
}

/** Frees the plots inside an element whose content is about to be replaced. */
function discard(node) {
  for (const plot of node.querySelectorAll(".plot")) {
    echarts.getInstanceByDom(plot)?.dispose();
    sizes.unobserve(plot);
    plots.delete(plot);
  }
}

/** Brings every plot up to date at once, for a printer that will not wait. */
function redrawAll() {
  for (const plot of plots.keys()) draw(plot);
}

/** A legend of [label, colour, shape], where the shape is line, dashed, area, dot, ring or ramp. */
function key(...entries) {
  const items = entries.filter(Boolean).map(([label, colour, shape = "line"]) => {
    const swatch = element(`i.${shape}`);
    swatch.style.setProperty("--colour", colour);
    return element("span", swatch, label);
  });
  return element("div.key", items);
}

function axis(name, { axisLabel, ...more } = {}) {
  return {
    type: "value",
    scale: true,
    name,
    nameLocation: "middle",
    nameGap: 26,
    nameTextStyle: { color: COLOUR.muted },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    axisLabel: {
      color: COLOUR.muted,
      fontSize: 11,
      hideOverlap: true,
      formatter: tick,
      ...axisLabel,
    },
    splitLine: { lineStyle: { color: "#eceff2" } },
    ...more,
  };
}

/** An axis of ratios, with ticks at powers of two or, for a wide range, of ten. */
function logAxis(name, values) {
  const logs = values.filter((value) => value > 0).map(Math.log2);
  const [least, most] = [Math.min(0, ...logs), Math.max(0, ...logs)];
  const logBase = most - least > 9 ? 10 : 2;
  const unit = Math.log2(logBase);
  const formatter = (value) =>
    logBase === 2 && value < 0.9 ? `1/${Math.round(1 / value)}` : tick(value);
  return axis(name, {
    type: "log",
    logBase,
    splitNumber: 6,
    min: logBase ** Math.floor(least / unit - 1e-9),
    max: logBase ** Math.ceil(most / unit + 1e-9),
    axisLabel: { formatter },
  });
}

function timeAxis(times) {
  const span = { min: "dataMin", max: "dataMax" };
  if (!times.calendar) return axis("time", { ...span, minInterval: 1 });
  const [first, last] = [times.at[0], times.at.at(-1)].map((at) =>
    new Date(1000 * at).getUTCFullYear(),
  );
  // Among labels of days, a bare month would read as part of its neighbour.
  const month = times.at.at(-1) - times.at[0] < 100 * 86400 ? "{d} {MMM}" : "{MMM}";
  const formatter = { year: "{yyyy}", month, day: "{d} {MMM}", hour: "{HH}:{mm}" };
  const name = `date (${first === last ? first : `${first} to ${last}`})`;
  const minInterval = times.clock ? undefined : 86400000;
  return axis(name, { type: "time", ...span, minInterval, axisLabel: { formatter } });
}

/** A tooltip whose lines come from the index of the point. They stay text. */
function tip(trigger, lines) {
  const formatter = (hit) => {
    const { dataIndex, seriesIndex } = [hit].flat()[0];
    return element(
      "div",
      lines(dataIndex, seriesIndex).map((line) => element("div", line)),
    );
  };
  return { trigger, confine: true, transitionDuration: 0, textStyle: { fontSize: 12 }, formatter };
}
