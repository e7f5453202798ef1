/* global COLOUR, SITE_HEIGHT, element, paragraph, grid, figure, key, axis, logAxis, tip, dots, whiskers */
/* global rule, intervalText, siteMap, ratioScale, ranked, rankAxis, someRanks, ranksRemark, significant, whole */
/* exported siteEffects */

const NAMED_HIGH = 5;
const NAMED_LOW = 3;

/** The estimates that each site has: its level, its site factor and its noise factor. */
function siteEffects(report) {
  const { levels, siteFactors, noiseFactors } = report.estimates;
  const { response } = report;
  const factor = (band, name) => ({
    band,
    name,
    typical: 1,
    scale: ratioScale(band.middle, true),
    show: (value) => `×${significant(value, 3)}`,
    yAxis: () =>
      Math.max(...band.upper) > 8 ? logAxis(name, [...band.lower, ...band.upper]) : axis(name),
  });
  return [
    levels &&
      siteEffect(report, {
        band: levels,
        name: "site level",
        heading: "Site levels",
        meaning: `A site's level is how far its ${response} lies above what the covariates give, apart from a slow drift about that. The intervals are wide where the levels together could trade places with θ.`,
        kinds: ["Higher", "Lower"],
        typical: 0,
        scale: { departures: levels.middle, least: 0, value: (departure) => departure },
        show: (value) => `${value > 0 ? "+" : ""}${significant(value, 3)}`,
        yAxis: () => axis(`level, in units of ${response}`),
      }),
    siteFactors &&
      siteEffect(report, {
        ...factor(siteFactors, "site factor"),
        heading: "Site factors and outlying stations",
        meaning:
          "A site's factor multiplies the standard deviation of the spatial process there; 1 is typical.",
        kinds: ["More variable", "Less variable"],
      }),
    noiseFactors &&
      siteEffect(report, {
        ...factor(noiseFactors, "noise factor"),
        heading: "Noise factors",
        meaning:
          "A site's noise factor multiplies the standard deviation of the nugget, the part that it shares with no neighbour; 1 is typical.",
        kinds: ["Noisier", "Quieter"],
      }),
  ];
}

/** One of them: the stations that stand out, a map, and every interval. */
function siteEffect(report, { band, name, heading, meaning, kinds, typical, scale, show, yAxis }) {
  const { names } = report.sites;
  const order = ranked(band.middle);
  const high = order.filter((s) => band.lower[s] > typical).reverse();
  const low = order.filter((s) => band.upper[s] < typical);
  const describe = (s) => intervalText(band, s);
  const mention = (some, most, kind) =>
    some.length > 0 &&
    paragraph(
      element("strong", `${kind}: `),
      some
        .slice(0, most)
        .map((s) => `${names[s]} (${show(band.middle[s])})`)
        .join(", "),
      some.length > most ? ` and ${whole(some.length - most)} more.` : ".",
    );
  const colour = (s) =>
    band.lower[s] > typical ? COLOUR.alert : band.upper[s] < typical ? COLOUR.main : COLOUR.muted;
  const legend = key(
    [`above ${typical}`, COLOUR.alert, "dot"],
    [`below ${typical}`, COLOUR.main, "dot"],
    [`interval covers ${typical}`, COLOUR.muted, "dot"],
  );
  const ranks = someRanks(order.length);
  const drawn = ranks.map((rank) => order[rank]);
  const remark = ranksRemark(order.length);
  const title = `${name[0].toUpperCase()}${name.slice(1)}s with their intervals`;
  return [
    element("h3", heading),
    paragraph(
      meaning,
      high.length + low.length > 0
        ? ` These stations' intervals exclude ${typical}.`
        : ` No station stands out: every interval covers ${typical}.`,
    ),
    mention(high, NAMED_HIGH, kinds[0]),
    mention(low, NAMED_LOW, kinds[1]),
    grid(
      siteMap(report, {
        title: `Map of the ${name}s`,
        scale,
        named: [...high.slice(0, NAMED_HIGH), ...low.slice(0, NAMED_LOW)],
        describe,
      }),
      figure({ title, legend, remark, wide: Boolean(remark), height: SITE_HEIGHT }, () => ({
        xAxis: rankAxis(order.length),
        yAxis: yAxis(),
        tooltip: tip("item", (i) => [names[drawn[i]], describe(drawn[i])]),
        series: [
          dots(
            drawn.map((s, i) => ({
              value: [ranks[i] + 1, band.middle[s]],
              itemStyle: { color: colour(s) },
            })),
            COLOUR.main,
            order.length > 150 ? 4 : 6,
          ),
          whiskers(
            drawn.map((s, i) => [ranks[i] + 1, band.lower[s], band.upper[s]]),
            "#b4bcc5",
            order.length > 150 ? 1 : 2,
          ),
          rule({ yAxis: typical }),
        ],
      })),
    ),
  ];
}
