// The expected roll, as the colours under the diagram's zones, with its switch and its legend.

import { button, h } from "../dom.js";
import { fixed } from "../format.js";
import { caption } from "../widgets.js";
import { band } from "./expected-roll.js";

const STEPS = [2, 4, 7, 12, 20, 30]; // degrees, at the top of the band
const SECTOR = 10;

// What this screen has chosen to look at. It changes nothing aboard.
const chosen = { otherTank: false, inUse: null, cell: null };

export const rollMapActions = {
  roll_tank: ({ other }) => (chosen.otherTank = other === "true"),
  roll_at: ({ course, knots }) => (chosen.cell = [Number(course), Number(knots)]),
};

// Null where there is no prediction. A change of the real tank brings the switch back to it.
export function rollMap(roll) {
  if (!roll?.polar) return null;
  const { polar, tank_in_use: inUse } = roll;
  if (chosen.inUse !== inUse || !polar.with_tank_deg)
    Object.assign(chosen, { otherTank: false, inUse });
  const withTank = inUse !== chosen.otherTank;
  const courseOf = (column) => (polar.first_course_deg + SECTOR * column) % 360;
  const [course, knots] = chosen.cell ?? [];
  const row = polar.speeds_kn.indexOf(knots);
  const column = Math.round(((course - polar.first_course_deg + 360) % 360) / SECTOR) % 36;
  const touched = row < 0 ? null : { row, column, knots, course: courseOf(column) };
  const grid = withTank ? polar.with_tank_deg : polar.without_tank_deg;
  return { roll, grid, withTank, courseOf, touched };
}

// `wedge` gives the outline round a bearing, between two speeds, for a width in degrees.
function outline({ roll }, wedge, top, course, knots) {
  const half = roll.polar.speeds_kn[1] / 2;
  return wedge(
    course,
    Math.min(Math.max(knots - half, 0), top),
    Math.min(knots + half, top),
    SECTOR,
  );
}

export function cells(map, wedge, top) {
  const { roll, grid, courseOf } = map;
  const shade = (middle) => STEPS.filter((step) => middle * roll.band_factor > step).length;
  return roll.polar.speeds_kn.map((knots, row) =>
    grid[row].map((middle, column) =>
      h(`path.cell.shade${shade(middle)}`, {
        d: outline(map, wedge, top, courseOf(column), knots),
        "data-action": "roll_at",
        "data-course": courseOf(column),
        "data-knots": knots,
        "data-repeats": "",
      }),
    ),
  );
}

export const touchedCell = (map, wedge, top) =>
  map.touched &&
  h("path.touched", { d: outline(map, wedge, top, map.touched.course, map.touched.knots) });

export function legend({ roll, withTank }, x, y) {
  const supposed =
    withTank === roll.tank_in_use ? "" : withTank ? ", IF tank filled" : ", IF tank drained";
  const wide = 250 / (STEPS.length + 1);
  return [
    caption(x, y, `Significant roll, top of the band${supposed}`, "start", supposed && ".strong"),
    [0, ...STEPS].map((step, i) => [
      h(`rect.swatch.shade${i}`, { x: x + wide * i, y: y + 5, width: wide, height: 9 }),
      caption(x + wide * i, y + 25, `${step}°`),
    ]),
  ];
}

export function tankSwitch({ roll, withTank }) {
  if (!roll.polar.with_tank_deg) return null;
  const choice = (label, tank) =>
    button(tank === roll.tank_in_use ? `${label} (now)` : label, "roll_tank", {
      "data-other": String(tank !== roll.tank_in_use),
      "data-repeats": "",
      "aria-pressed": String(tank === withTank),
    });
  return h(".switch", {}, choice("Without tank", false), choice("With tank", true));
}

// `zonesAt` names the zones at a course and speed.
export function touchedFigures({ roll, touched }, zonesAt) {
  if (!touched) return h("p.touch", {}, "Touch a course and speed for its figures.");
  const { row, column, course, knots } = touched;
  const ends = (middle) =>
    band([middle / roll.band_factor, middle * roll.band_factor].map((end) => Math.min(end, 90)));
  const figures = (label, grid) =>
    grid &&
    h(
      "span",
      {},
      `${label} ${ends(grid[row][column])}, greatest ${ends(grid[row][column] * roll.greatest_factor)}`,
    );
  const zones = zonesAt(course, knots).join(", ").toLowerCase();
  const { with_tank_deg: withTank, without_tank_deg: without } = roll.polar;
  return h(
    "p.touch",
    {},
    h(
      "b",
      {},
      `${String(course).padStart(3, "0")}°, ${knots} kn${zones && `, in a zone: ${zones}`}`,
    ),
    figures(withTank ? "Without tank" : "Significant", without),
    figures(`Tank at ${fixed(roll.tank_level_m, 1)} m:`, withTank),
  );
}
