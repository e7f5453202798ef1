/* global COLOUR, SITE_HEIGHT, element, paragraph, note, grid, figure, key, logAxis, timeAxis, tip */
/* global dots, ribbon, rule, positions, siteMap, ratioScale, ranked, rankAxis, significant, whole, percent, timeText */
/* global axis, pairs, line, someRanks, ranksRemark */
/* exported meansPart, residualsPart */

const NAMED_IMPRECISE = 5;

function meansPart({ estimates, response, times, model }) {
  const { observed, fitted } = estimates.means;
  const at = positions(times);
  const caption = {
    title: "Observed and fitted mean, over the sites with a reading",
    legend: key(["observed", COLOUR.muted], ["fitted", COLOUR.main]),
    remark: [
      model.levels && "The fitted mean includes the sites' levels. ",
      "It should run through the middle of the readings. What it does not follow is left to the ",
      model.memory
        ? "memory and the spatial process."
        : "spatial process, which a forecast sets to zero.",
    ],
    wide: true,
    height: 220,
  };
  return grid(
    figure(caption, () => ({
      xAxis: timeAxis(times),
      yAxis: axis(response),
      tooltip: tip("axis", (i) => [
        timeText(times, at[i]),
        `observed ${significant(observed[i])}`,
        `fitted ${significant(fitted[i])}`,
      ]),
      series: [
        line(pairs(at, observed), COLOUR.muted, { width: 0.8 }),
        line(pairs(at, fitted), COLOUR.main, { width: 2 }),
      ],
    })),
  );
}

/** Residual precision over time and over space, against what a constant variance would give. */
function residualsPart(report) {
  const heading = element("h3", "Would a Gaussian model do?");
  if (!report.residuals) {
    return [
      heading,
      paragraph("The fitted correlation is singular, so the residuals cannot be standardised."),
    ];
  }
  const { overTime, overSites } = report.residuals;
  const { times, sites } = report;
  const at = positions(times);
  const order = ranked(overSites.middle);
  const ranks = someRanks(order.length);
  const remark = ranksRemark(order.length);
  const inOrder = (values) => ranks.map((rank) => values[order[rank]]);
  const bySite = {
    lower: inOrder(overSites.lower),
    middle: inOrder(overSites.middle),
    upper: inOrder(overSites.upper),
  };
  const share = ({ outside, judged }, what) =>
    `${whole(outside)} of ${whole(judged)} ${what} (${percent(outside / judged)})`;
  return [
    heading,
    paragraph(
      element("strong", gaussianAnswer(exceedsChance(overTime), exceedsChance(overSites))),
      " If the variance were constant, about 5% of the points below would leave the grey band. ",
      `Here ${share(overTime, "times")} and ${share(overSites, "sites")} do.`,
    ),
    grid(
      figure(
        { title: "Residual precision over time", legend: precisionKey(), wide: true, height: 280 },
        () => precisionPlot(timeAxis(times), at, overTime, (t) => timeText(times, at[t])),
      ),
      siteMap(report, {
        title: "Map of the residual precision",
        scale: ratioScale(overSites.middle, false),
        named: order
          .filter((s) => overSites.middle[s] < overSites.lower[s])
          .slice(0, NAMED_IMPRECISE),
        describe: (s) => `precision ${significant(overSites.middle[s], 3)}`,
      }),
      figure(
        {
          title: "Residual precision over space",
          legend: precisionKey(),
          remark,
          wide: Boolean(remark),
          height: SITE_HEIGHT,
        },
        () =>
          precisionPlot(
            rankAxis(order.length),
            ranks.map((rank) => rank + 1),
            bySite,
            (i) => sites.names[order[ranks[i]]],
          ),
      ),
    ),
    note(
      "Precision is one over the variance, so low points are the noisy ones. Residuals are taken from the mean at one ",
      `posterior draw, and freed of ${report.model.memory ? "the memory and " : ""}the fitted correlation between sites, but not of the site and time factors. `,
      "A correlation that fits badly also pushes sites out of the band. ",
      element("code", "dynglg compare"),
      " shows whether a richer model predicts better.",
    ),
  ];
}

/** Whether a binomial count at 5% would be this large less than once in a thousand times. */
function exceedsChance({ outside, judged }) {
  let logTerm = judged * Math.log(0.95);
  let fewer = 0;
  for (let k = 0; k < outside; k++) {
    fewer += Math.exp(logTerm);
    logTerm += Math.log((judged - k) / (k + 1) / 19);
  }
  return fewer > 0.999;
}

function gaussianAnswer(time, space) {
  if (time && space) return "No: the variance changes over both time and space.";
  if (time) return "No: the variance changes over time.";
  if (space) return "No: the variance changes over space.";
  return "It may: these residuals are consistent with a constant variance.";
}

const precisionKey = () =>
  key(
    ["95% band of a constant variance", COLOUR.reference, "area"],
    ["inside", COLOUR.main, "dot"],
    ["outside", COLOUR.alert, "dot"],
  );

function precisionPlot(xAxis, at, band, name) {
  const { lower, middle, upper } = band;
  const points = at.map((x, i) => ({
    value: [x, middle[i]],
    itemStyle: { color: middle[i] < lower[i] || middle[i] > upper[i] ? COLOUR.alert : COLOUR.main },
  }));
  // A time with one or two readings has a band too wide to set the scale by.
  const typical = (values) =>
    values.filter(Boolean).sort((a, b) => a - b)[values.filter(Boolean).length >> 1];
  return {
    xAxis,
    yAxis: logAxis("precision, relative to overall", [...middle, typical(lower), typical(upper)]),
    tooltip: tip("item", (i) => [name(i), `precision ${significant(middle[i], 3)}`]),
    series: [
      dots(points, COLOUR.main, at.length > 500 ? 3.5 : 5),
      ribbon(at, band, COLOUR.reference),
      rule({ yAxis: 1 }),
    ],
  };
}
