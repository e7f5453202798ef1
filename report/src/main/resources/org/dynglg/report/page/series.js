/* global COLOUR, significant */
/* exported pairs, line, dots, bars, ribbon, whiskers, rule, positions, intervalText */

const pairs = (xs, ys) => xs.map((x, i) => [x, ys[i]]);

/** Where times lie on their axis. */
const positions = (times) => times.at.map((at) => (times.calendar ? 1000 * at : at));

/** A band's middle and interval at one point. */
function intervalText(band, i) {
  const [lower, middle, upper] = [band.lower, band.middle, band.upper].map((v) =>
    significant(v[i], 3),
  );
  return `${middle} (${lower} to ${upper})`;
}

function line(data, color, style = {}) {
  const lineStyle = { width: 1.5, ...style };
  return {
    type: "line",
    data,
    color,
    lineStyle,
    showSymbol: data.length === 1,
    emphasis: { disabled: true },
    z: 3,
    // Without this, ECharts 5.3 warns whenever the pointer meets a line.
    zlevel: 0,
  };
}

function dots(data, color, symbolSize = 5) {
  return {
    type: "scatter",
    data,
    color,
    symbolSize,
    progressive: 0,
    itemStyle: { opacity: 0.85 },
    z: 4,
  };
}

/** A series that draws one shape for each item, whose values are an x and then some y. */
function shapes(data, renderItem) {
  const encode = { x: 0, y: [1, 2] };
  return {
    type: "custom",
    data,
    encode,
    renderItem,
    clip: true,
    silent: true,
    progressive: 0,
    z: 2,
  };
}

/** A histogram's bars. `fill` takes a bin's centre. */
function bars({ from, width, counts }, fill) {
  const data = counts.map((count, i) => [from + (i + 0.5) * width, 0, count]);
  return shapes(data, ({ dataIndex }, api) => {
    const [centre, , count] = data[dataIndex];
    const [left, top] = api.coord([centre - width / 2, count]);
    const [right, bottom] = api.coord([centre + width / 2, 0]);
    const shape = { x: left + 0.5, y: top, width: right - left - 1, height: bottom - top };
    return { type: "rect", shape, style: { fill: fill(centre) } };
  });
}

/** The area between a band's limits, as one polygon across any gaps. */
function ribbon(xs, { lower, upper }, fill = COLOUR.band) {
  const data = xs.map((x, i) => [x, lower[i], upper[i]]).filter((item) => !item.includes(null));
  return shapes(data, ({ dataIndex }, api) => {
    if (dataIndex > 0) return undefined;
    const edge = (side) => data.map((item) => api.coord([item[0], item[side]]));
    const points = [...edge(1), ...edge(2).reverse()];
    return { type: "polygon", shape: { points }, style: { fill } };
  });
}

/** An upright line for each [x, lower, upper]. */
function whiskers(data, stroke = COLOUR.band, lineWidth = 2) {
  return shapes(data, ({ dataIndex }, api) => {
    const [x, lower, upper] = data[dataIndex];
    const [[x1, y1], [x2, y2]] = [api.coord([x, lower]), api.coord([x, upper])];
    return { type: "line", shape: { x1, y1, x2, y2 }, style: { stroke, lineWidth } };
  });
}

/** A dashed line across the plot, at a place such as {yAxis: 0}. */
function rule(place) {
  const lineStyle = { color: COLOUR.muted, type: "dashed", width: 1 };
  const markLine = {
    data: [place],
    lineStyle,
    symbol: "none",
    label: { show: false },
    silent: true,
    precision: 12,
  };
  return { type: "line", data: [], markLine };
}
