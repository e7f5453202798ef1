// Made-up tables whose names would do harm if a page or a spreadsheet took them for anything but text.

export const STATIONS = [
  "<img src=x onerror=alert(1)>",
  "</script><b>bold</b>",
  "=1+2",
  "@SUM(A1:A9)",
  "+cmd|calc",
  "-2+3",
  '<!--<script> "Zürich" & {a|b} {{data}}',
  "Plain",
];
export const RESPONSE = "<b>ozone</b>";
export const COVARIATE = "=<b>temp</b>";

let state = 20240229;
const uniform = () => (state = (state * 16807) % 2147483647) / 2147483647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
const csv = (rows) =>
  rows
    .map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(","))
    .join("\n") + "\n";

/**
 * Forty times with gaps: days on the globe, or integers in a plane. The first station is wild, and
 * the second may have a level of its own.
 */
export function stations(geographic, level = 0) {
  const rows = [
    [
      "site",
      "time",
      ...(geographic ? ["lon", "lat"] : ["x", "y"]),
      "altitude",
      COVARIATE,
      RESPONSE,
    ],
  ];
  const warmth = Array.from({ length: 40 }, () => 15 + 3 * normal());
  STATIONS.forEach((name, s) => {
    const place = [8 + 4 * uniform(), 48 + 4 * uniform(), 500 * uniform()].map((x) => x.toFixed(3));
    warmth.forEach((degrees, t) => {
      const time = geographic
        ? new Date(Date.UTC(2021, 11, 10 + t)).toISOString().slice(0, 10)
        : t + 1;
      const ozone = 80 + (s === 1 ? level : 0) + 2 * degrees + (s === 0 ? 16 : 4) * normal();
      rows.push([
        name,
        time,
        ...place,
        (degrees + normal()).toFixed(1),
        t === 7 || uniform() < 0.05 ? "NA" : ozone.toFixed(1),
      ]);
    });
  });
  return csv(rows);
}

/** Three chains, with columns that are healthy, stuck, constant and not finite. */
export function chains() {
  const rows = [["chain", STATIONS[0], STATIONS[1], STATIONS[2], "overflow"]];
  for (let chain = 1; chain <= 3; chain++) {
    for (let draw = 0; draw < 300; draw++) {
      rows.push([
        chain,
        1e9 + normal(),
        chain === 2 ? 0.5 : normal(),
        7,
        draw === 200 ? "Inf" : normal(),
      ]);
    }
  }
  return csv(rows);
}
