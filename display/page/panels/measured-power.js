// Measured against expected power, for a ship that lists its engines or has a learnt curve.

import { axes } from "../chart.js";
import { h } from "../dom.js";
import { fixed, known, sentence } from "../format.js";
import { caption, drawing, fitting, noData, panel, path, rows } from "../widgets.js";
import { hasOwnPower, span } from "./power.js";

const KINDS = {
  power_kW: { name: "Power", unit: "kW", places: 0, range: "power_range_kW" },
  fuel_t_day: { name: "Fuel", unit: "t/day", places: 1, range: "fuel_range_t_day" },
};
const HEIGHT = 170;

const difference = (percent) =>
  `${fixed(Math.abs(percent), 0)}\u00a0% ${percent < 0 ? "less" : "more"} than expected`;

function comparison({ steady, difference_percent: percent }) {
  if (!steady) return "No engine is listed in the ship file, so nothing is measured.";
  if (known(percent)) return `From the log: ${difference(percent)}.`;
  return `Not compared: ${steady.reasons[0] ?? "there is no expected figure"}.`;
}

const isOutside = ({ verdict }) => verdict !== "within";

function verdicts(p) {
  const compared = p.steady?.compared;
  if (!compared) return h("p.verdict", {}, comparison(p));
  return Object.entries(KINDS).map(([key, { name }]) => {
    const each = compared[key];
    if (!each) return known(p.steady[key]) && h("p", {}, `${name} is not compared: there is no expected figure.`);
    const words = `${name} is ${difference(each.difference_percent)}: ${each.verdict} the range.`;
    return h("p.verdict", { class: isOutside(each) && "outside" }, words);
  });
}

function remarks({ power: p, propulsion: engines }) {
  const outside = Object.values(p.steady?.compared ?? {}).some(isOutside);
  const others = engines?.not_counted?.length;
  return h(
    ".remarks",
    {},
    verdicts(p),
    [
      outside && "Weather, depth, trim or a sensor can each cause this.",
      p.source === "learnt" && `Expected is by ${p.source_text}.`,
      p.source === "formula" && `Expected is ${p.source_text}.`,
      p.source === "formula" && "The command “keelwatch learn” can make the ship's own curve.",
      others > 0 &&
        `${others} other ${others > 1 ? "engines are" : "engine is"} heard, and not counted.`,
    ].map((remark) => remark && h("p", {}, sentence(remark))),
  );
}

function figures({ power: p, propulsion: now }) {
  const mean = known(p.steady?.minutes) ? p.steady : null;
  const expected = mean?.expected ?? p.expected ?? {};
  const heading = mean ? `Mean of ${mean.minutes} min` : "Mean";
  return rows([
    ["", ...(now ? ["Now", heading] : []), "Expected", { class: "heading" }],
    ...Object.entries(KINDS).map(([key, { name, unit, places, range }]) => [
      `${name}, ${unit}`,
      ...(now ? [now[key], mean?.[key]].map((value) => fixed(value, places)) : []),
      span(expected[range], "").trim(),
    ]),
    now && [now.astern ? "Rpm, astern" : "Rpm", fixed(now.rpm, 0), "", ""],
  ]);
}

function curve({ power: p, speed }) {
  const [c, width] = [p.curve, fitting(330)];
  if (!c) return drawing(width, HEIGHT, "Power curve", noData(width, HEIGHT));
  const [{ name, unit }, speeds, mean] = [KINDS[c.of], c.speed_kn, p.steady?.[c.of]];
  const top = 1.05 * Math.max(...c.most, mean ?? 0, 0.1);
  const plot = axes(width, HEIGHT, [speeds[0], speeds.at(-1)], [0, top], { top: 20, margin: 42 });
  const edge = (values) => values.map((value, i) => [plot.x(speeds[i]), plot.y(value)]);
  const title = `${name}, ${unit}, by speed in kn`;
  const at = known(mean) ? p.steady.speed_kn : speed?.speed_kn;
  const x = known(at) && plot.x(Math.max(at, speeds[0]));
  return drawing(
    width,
    HEIGHT,
    title,
    plot.grid,
    caption(0, 11, known(mean) ? `${title}; the dot is measured` : title, "start", ".strong"),
    h("path.band", { d: `${path([...edge(c.least), ...edge(c.most).reverse()])}z` }),
    plot.curve("curve", speeds, c.expected),
    x && h("line.dashed", { x1: x, x2: x, y1: plot.top, y2: plot.bottom }),
    known(mean) && h("circle.now", { cx: x, cy: plot.y(mean), r: 4.5 }),
  );
}

export function powerPanel(state) {
  if (!hasOwnPower(state) || !state.power) return null;
  const { power: p, propulsion: engines } = state;
  const judged = p.steady?.verdict ? p.steady.reasons : [];
  return panel(
    "Power and fuel",
    {
      name: "measured",
      reasons: [...(engines?.reasons ?? []), ...p.reasons, ...judged],
    },
    h("div", {}, figures(state), remarks(state)),
    curve(state),
  );
}

export function powerTrends(state) {
  if (!hasOwnPower(state)) return ["Effective power, kW", ["effective_power_kW"]];
  const measured = Object.keys(KINDS).find((key) => known(state.propulsion?.[key]));
  const key = state.power?.curve?.of ?? measured ?? "power_kW";
  const title = `${KINDS[key].name}, ${KINDS[key].unit}`;
  return state.propulsion
    ? [`${title}; dashed, expected`, [key, `expected_${key}`]]
    : [`${title}, expected`, [`expected_${key}`]];
}
