/* global COLOUR, MARGIN, dots, shorten */
/* exported nameLabels */

const LETTER_WIDTH = 7;
const LABEL_HEIGHT = 13;

/** Rings around some [point, name] on a map, each name put where it covers least. */
function nameLabels(labelled, points, { xAxis, yAxis }, [width, height], size) {
  const share = (value, { min, max }) => (value - min) / (max - min);
  const pixel = ([x, y]) => [
    MARGIN.left + share(x, xAxis) * (width - MARGIN.left - MARGIN.right),
    MARGIN.top + (1 - share(y, yAxis)) * (height - MARGIN.top - MARGIN.bottom),
  ];
  const obstacle = (point, cost) => ({ centre: pixel(point), half: [size / 2, size / 2], cost });
  const taken = [
    ...points.map((point) => obstacle(point, 1)),
    ...labelled.map(([point]) => obstacle(point, 30)),
  ];
  const texts = labelled.map(([, name]) => shorten(name, 22));
  const data = labelled.map(([value], i) => {
    const half = [(texts[i].length * LETTER_WIDTH) / 2, LABEL_HEIGHT / 2];
    const place = bestPlace(pixel(value), half, size / 2 + 3, taken, width);
    taken.push({ centre: place.centre, half, cost: 100 });
    return { value, label: { offset: place.offset } };
  });
  const halo = { textBorderColor: "white", textBorderWidth: 3 };
  return {
    ...dots(data, "transparent", size + 2),
    silent: true,
    z: 5,
    itemStyle: { borderColor: COLOUR.ink, borderWidth: 1.5, opacity: 1 },
    label: {
      show: true,
      position: "inside",
      fontSize: 11,
      color: COLOUR.ink,
      ...halo,
      formatter: ({ dataIndex }) => texts[dataIndex],
    },
  };
}

/** Of twelve places around a point, the one whose box costs least. */
function bestPlace(point, half, gap, taken, width) {
  const directions = [
    [1, 0],
    [-1, 0],
    [0, -1],
    [0, 1],
    [0.9, -0.9],
    [-0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
    [1, -2.2],
    [-1, -2.2],
    [1, 2.2],
    [-1, 2.2],
  ];
  const places = directions.map((direction) => {
    const offset = direction.map((sign, side) => sign * (half[side] + gap));
    const centre = point.map((at, side) => at + offset[side]);
    const covers = (box) =>
      [0, 1].every(
        (side) => Math.abs(box.centre[side] - centre[side]) < box.half[side] + half[side],
      );
    const beyond = Math.max(0, MARGIN.left + half[0] - centre[0], centre[0] + half[0] - width);
    // A place further off is worth it only to avoid another name.
    const far = Math.abs(direction[1]) > 1 ? 90 : 0;
    return {
      offset,
      centre,
      cost: far + 10 * beyond + taken.filter(covers).reduce((sum, box) => sum + box.cost, 0),
    };
  });
  return places.reduce((best, place) => (place.cost < best.cost ? place : best));
}
