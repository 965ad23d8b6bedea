import { axes } from "../chart.js";
import { button, h } from "../dom.js";
import { age, known } from "../format.js";
import { caption, drawing, fitting, onPhone } from "../widgets.js";

const SPANS = [600, 3600, 21600, 86400];
// Lower values are drawn at the foot. Far past the safe speed, squat's formulas give tens of metres.
const FLOORS = { clearance_m: -1 };

// `series` are the keys to draw together; the second is dashed. `cap` hides what is too large to matter.
function trend(trends, [title, series, cap = Infinity], width, height) {
  const span = trends?.span_s ?? 3600;
  const lines = series.map((key) => trends?.series[key] ?? []);
  const values = lines.flat().filter(known);
  const low = Math.max(Math.min(0, ...values), FLOORS[series[0]] ?? -Infinity);
  const high = 1.08 * Math.min(Math.max(0.5, ...values), Math.max(cap, 1.5 * Math.min(...values)));
  const xTicks = [-span, -span / 2, 0].map((ago) => [ago, ago ? `−${age(-ago)}` : "now"]);
  const plot = axes(width, height, [-span, 0], [low, high], { xTicks, top: 20, margin: 40 });
  const times = lines[0].map((_, i, all) => (i + 1 - all.length) * trends.step_s);
  const inView = (value) => (value > high ? null : value);
  const beyond = values.some((value) => value > high || value < low) ? " (partly off the scale)" : "";
  return drawing(
    width,
    height,
    title,
    plot.grid,
    caption(onPhone() ? 0 : plot.left, 11, title + beyond, "start", ".strong"),
    lines.map((ys, i) => plot.curve(i ? "second" : "curve", times, ys.map(inView))),
  );
}

// Drawn to fit the room that the last frame gave it, at ten units to the rem.
function room(count) {
  const body = document.querySelector(".trends .body");
  const unit = parseFloat(getComputedStyle(document.documentElement).fontSize) / 10;
  const sideBySide = body && getComputedStyle(body).gridAutoFlow === "column";
  const [across, down] = sideBySide ? [count, 1] : [1, count];
  return body
    ? [body.clientWidth / unit / across, Math.max(body.clientHeight / unit / down, 60)]
    : [fitting(500), 100];
}

export function trendPanel({ trends, span }, charts) {
  const [width, height] = room(charts.length);
  return h(
    "section.panel.trends",
    {},
    h(
      ".head",
      {},
      h("h2", {}, "Trends"),
      h("span.note", {}),
      SPANS.map((seconds) =>
        button(age(seconds), "span", {
          "data-span": seconds,
          "aria-pressed": String(seconds === span),
        }),
      ),
    ),
    h(
      ".body",
      {},
      charts.map((chart) => trend(trends, chart, width, height)),
    ),
  );
}
