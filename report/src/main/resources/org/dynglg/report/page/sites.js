/* global COLOUR, MARGIN, element, figure, key, axis, tip, dots, significant, whole, nameLabels */
/* exported SITE_HEIGHT, siteMap, ratioScale, ranked, rankAxis, someRanks, ranksRemark */

const SITE_HEIGHT = 400;
/** More sites than this would hide each other, and slow the page. */
const MOST_DOTS = 600;
const MOST_CROSSES = 100;
/** The side of a map's squares, in pixels, where the sites are too many for dots. */
const SQUARE = 6;
const COOL = [0, 114, 178];
const WARM = [213, 94, 0];
const CROSS = "path://M0,1 1,0 5,4 9,0 10,1 6,5 10,9 9,10 5,6 1,10 0,9 4,5Z";

/** The positions of the values that are there, from the least to the greatest. */
function ranked(values) {
  return [...values.keys()]
    .filter((s) => Number.isFinite(values[s]))
    .sort((a, b) => values[a] - values[b]);
}

/** The ranks to draw of so many, from 0: evenly spaced, with the first and the last. */
function someRanks(count) {
  const drawn = Math.min(count, MOST_DOTS);
  return Array.from({ length: drawn }, (_, i) => Math.round((i * (count - 1)) / (drawn - 1 || 1)));
}

const ranksRemark = (count) =>
  count > MOST_DOTS && `${whole(MOST_DOTS)} of the ${whole(count)} sites, evenly spaced in order.`;

const rankAxis = (count) =>
  axis("sites, in order", {
    min: 0.5,
    max: count + 0.5,
    axisLabel: { show: false },
    splitLine: { show: false },
  });

/** The scale of a map of ratios. `warmAbove` says whether a ratio above 1 is drawn warm. */
function ratioScale(ratios, warmAbove) {
  const sign = warmAbove ? 1 : -1;
  return {
    departures: ratios.map((ratio) => sign * Math.log(ratio)),
    least: Math.log(1.5),
    value: (departure) => Math.exp(sign * departure),
  };
}

/**
 * A map of a value at each site. `named` are the sites to label. The `scale` holds the sites'
 * `departures` from what is typical, warm if positive; the `least` one that may take a full colour;
 * and the `value` that a departure stands for.
 */
function siteMap(report, { title, remark, scale, named, describe }) {
  const { sites, heldOutSites, land } = report;
  const { departures, least, value } = scale;
  // The most extreme sites are drawn last, on top.
  const order = ranked(departures.map(Math.abs));
  // The most extreme site or two must not wash out the colours of all the rest.
  const reach = Math.max(least, Math.abs(departures[order[Math.floor(0.95 * order.length)]] ?? 0));
  const colour = (departure) => {
    const share = Math.min(1, Math.abs(departure) / reach || 0);
    const end = departure > 0 ? WARM : COOL;
    return `rgb(${end.map((channel) => Math.round(245 + share * (channel - 245)))})`;
  };
  const [low, high] = [-reach, reach].sort((a, b) => value(a) - value(b));
  const legend = key([
    significant(value(high), 2) + " or more",
    `linear-gradient(to right, ${[low, 0, high].map(colour)})`,
    "ramp",
  ]);
  legend.firstChild.prepend(`${significant(value(low), 2)} or less`);
  const crosses = heldOutSites.names.length > MOST_CROSSES ? [] : heldOutSites.names;
  if (crosses.length > 0) legend.append(element("span", "✕ held out"));

  // Longitudes are counted so that a network across the date line, or across Greenwich, stays whole.
  const east = (x) => (sites.geographic ? x - 360 * Math.round((x - land.centre) / 360) : x);
  const point = (set, s) => [east(set.x[s]), set.y[s]];
  const heldOut = crosses.map((_, s) => point(heldOutSites, s));
  const all = [...order.map((s) => point(sites, s)), ...heldOut];
  const many = order.length > MOST_DOTS;
  const remarks = [
    remark,
    many && "A square has the mean of its sites. Point at it for the most extreme one.",
    crosses.length < heldOutSites.names.length && "The held-out sites are not shown.",
  ];
  const caption = { title, remark: remarks.filter(Boolean).join(" "), legend, wide: many };
  return figure({ ...caption, height: many ? 1.4 * SITE_HEIGHT : SITE_HEIGHT }, (width, height) => {
    const size = many ? SQUARE : Math.max(6, Math.min(14, width / (3.5 * Math.sqrt(order.length))));
    const axes = equalAxes(all, sites.geographic, width, height);
    const single = order.map((s) => ({ at: point(sites, s), members: [s] }));
    const groups = many ? squares(single, axes, width, height) : single;
    const marks = groups.map(({ at, members }) => ({
      value: at,
      itemStyle: {
        color: colour(members.reduce((sum, s) => sum + departures[s], 0) / members.length),
        borderColor: many ? COLOUR.reference : COLOUR.muted,
        borderWidth: many ? 0.4 : 0.6,
        opacity: 1,
      },
    }));
    const lines = ({ members }) => [
      ...(members.length > 1 ? [`the most extreme of ${whole(members.length)} sites:`] : []),
      sites.names[members.at(-1)],
      describe(members.at(-1)),
    ];
    const labelled = named.map((s) => [point(sites, s), sites.names[s]]);
    const covered = [...groups.map(({ at }) => at), ...heldOut];
    return {
      ...axes,
      tooltip: tip("item", (i, series) =>
        series === 0 ? lines(groups[i]) : [crosses[i], "held out"],
      ),
      series: [
        {
          ...dots(marks, COLOUR.main, size),
          ...(many && { symbol: "rect", progressive: 0, z: 0 }),
        },
        { ...dots(heldOut, COLOUR.ink, 10), symbol: CROSS },
        nameLabels(labelled, covered, axes, [width, height], size),
        ...landLines(land),
      ],
    };
  });
}

/** Joins the sites that fall in one square of a map, and keeps their order. */
function squares(sites, { xAxis, yAxis }, width, height) {
  const steps = [
    (SQUARE * (xAxis.max - xAxis.min)) / (width - MARGIN.left - MARGIN.right),
    (SQUARE * (yAxis.max - yAxis.min)) / (height - MARGIN.top - MARGIN.bottom),
  ];
  const joined = new Map();
  for (const site of sites) {
    const at = site.at.map((value, side) => steps[side] * Math.round(value / steps[side]));
    if (!joined.has(`${at}`)) joined.set(`${at}`, { at, members: [] });
    joined.get(`${at}`).members.push(...site.members);
  }
  return [...joined.values()];
}

/** The series that draw Natural Earth's coasts and borders behind a map's sites. */
function landLines({ coasts = [], borders = [] }) {
  const series = (flat, lineStyle) => ({
    type: "line",
    data: Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2)),
    lineStyle,
    showSymbol: false,
    silent: true,
    z: 1,
  });
  return [
    series(borders, { color: "#b4bdc7", width: 0.7 }),
    series(coasts, { color: "#8592a0", width: 0.8 }),
  ].filter(({ data }) => data.length > 0);
}

/** Axes on which a distance has one length in every direction. */
function equalAxes(points, geographic, width, height) {
  const [x, y] = [0, 1].map((side) => {
    const values = points.map((point) => point[side]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { centre: (least + most) / 2, span: most - least };
  });
  const squeeze = geographic ? Math.max(0.1, Math.cos((y.centre * Math.PI) / 180)) : 1;
  const across = (width - MARGIN.left - MARGIN.right) / squeeze;
  const up = height - MARGIN.top - MARGIN.bottom;
  const perPixel = 1.12 * Math.max(x.span / across, y.span / up);
  const around = (name, { centre }, pixels) =>
    axis(name, {
      min: centre - (perPixel * pixels) / 2,
      max: centre + (perPixel * pixels) / 2,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    });
  return {
    xAxis: around(geographic ? "longitude (°E)" : "x", x, across),
    yAxis: around(geographic ? "latitude (°N)" : "y", y, up),
  };
}
