// Turns a TopoJSON file of countries into the resource that the class Coastlines describes.
// Usage: node coastlines.mjs COUNTRIES.json OUT.bin
import { readFileSync, writeFileSync } from "node:fs";

const UNITS_PER_DEGREE = 180;
/** How far, in those units, a thinned line may stray: about 600 m. */
const TOLERANCE = 1;
const MOST_STEPS = 255;
const LONGEST_STEP = 127;

const [source, target] = process.argv.slice(2);
const { arcs, objects, transform } = JSON.parse(readFileSync(source, "utf8"));

/** An arc that two countries share is a border. */
const uses = arcs.map(() => 0);
for (const country of objects.countries.geometries) {
  for (const arc of (country.arcs ?? []).flat(2)) uses[arc < 0 ? ~arc : arc]++;
}

/** An arc's points in our units, cut where it crosses the 180th meridian or runs along it. */
function lines(arc) {
  const pieces = [[]];
  let at = [0, 0];
  for (const step of arc) {
    at = at.map((value, side) => value + step[side]);
    const point = at.map((value, side) =>
      Math.round((value * transform.scale[side] + transform.translate[side]) * UNITS_PER_DEGREE),
    );
    const last = pieces.at(-1).at(-1);
    if (last && [last, point].every(([x]) => Math.abs(x) >= 180 * UNITS_PER_DEGREE - 1)) {
      pieces.push([]);
    } else if (last && Math.abs(point[0] - last[0]) > 180 * UNITS_PER_DEGREE) {
      // One of the two points is on the meridian, or next to it.
      const turned = ([x, y]) => [x - Math.sign(x) * 360 * UNITS_PER_DEGREE, y];
      if (Math.abs(point[0]) > Math.abs(last[0])) {
        pieces.at(-1).push(turned(point));
        pieces.push([]);
      } else {
        pieces.push([turned(last)]);
      }
    }
    pieces.at(-1).push(point);
  }
  return pieces.filter((piece) => piece.length > 1);
}

/** Douglas and Peucker's thinning. */
function thin(line) {
  const [[ax, ay], [bx, by]] = [line[0], line.at(-1)];
  const length = Math.hypot(bx - ax, by - ay);
  let [furthest, at] = [TOLERANCE, 0];
  line.forEach(([x, y], i) => {
    const away = length
      ? Math.abs((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length
      : Math.hypot(x - ax, y - ay);
    if (away > furthest) [furthest, at] = [away, i];
  });
  return at
    ? [...thin(line.slice(0, at + 1)), ...thin(line.slice(at)).slice(1)]
    : [line[0], line.at(-1)];
}

/** The same line with no step longer than a byte holds. */
function shortSteps(line) {
  return line.flatMap((point, i) => {
    if (i === 0) return [point];
    const step = point.map((value, side) => value - line[i - 1][side]);
    const parts = Math.ceil(Math.max(...step.map(Math.abs)) / (LONGEST_STEP - 1));
    return Array.from({ length: parts }, (_, k) =>
      step.map((value, side) => line[i - 1][side] + Math.round((value * (k + 1)) / parts)),
    );
  });
}

function record(points, border) {
  const bytes = Buffer.alloc(14 + 2 * (points.length - 1));
  const [xs, ys] = [0, 1].map((side) => points.map((point) => point[side]));
  const box = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  [...box, ...points[0]].forEach((value, i) => bytes.writeInt16BE(value, 2 * i));
  bytes.writeUInt8(border ? 1 : 0, 12);
  bytes.writeUInt8(points.length - 1, 13);
  for (let i = 1; i < points.length; i++) {
    bytes.writeInt8(xs[i] - xs[i - 1], 12 + 2 * i);
    bytes.writeInt8(ys[i] - ys[i - 1], 13 + 2 * i);
  }
  return bytes;
}

const records = arcs.flatMap((arc, index) =>
  lines(arc).flatMap((line) => {
    const points = shortSteps(thin(line));
    const parts = [];
    for (let from = 0; from < points.length - 1; from += MOST_STEPS) {
      parts.push(record(points.slice(from, from + MOST_STEPS + 1), uses[index] > 1));
    }
    return parts;
  }),
);
writeFileSync(target, Buffer.concat(records));
