// The parts that every panel is made of.

import { button, h } from "./dom.js";
import { fixed, known, sentence } from "./format.js";

// Shape is the second cue beside colour.
const SHAPES = {
  alarm: "M10 1 19.5 18H.5z",
  warning: "M10 1a9 9 0 1 0 .01 0z",
  caution: "M2 2h16v16H2z",
};
const MARKS = {
  acknowledged: "M10 7v5m0 2v2",
  active: "M10 6v5m0 2v2",
  unacknowledged: "M6.500 11h2l3-2.500v8l-3-2.500h-2z",
  silenced: "M7 9l6 7m0-7-6 7",
  rectified: "M6.500 12l3 3 4-6",
  transferred: "M6 12h8l-3-3m3 3-3 3",
};
const WORDS = { normal: "OK", pending: "Check", open: "Not judged" };
const CHIPS = { met: "passes", doubtful: "doubtful", "not judged": "open", fails: "fails" };

export function symbol(priority, state = "acknowledged") {
  const lift = priority === "alarm" || state === "active" ? 0 : -1.5;
  return h(
    `svg.symbol.${priority}.${state}`,
    { viewBox: "0 0 20 20", role: "img", "aria-label": `${priority}, ${state}` },
    h("path.shape", { d: SHAPES[priority] }),
    h("path.mark", { d: MARKS[state], transform: `translate(0 ${lift})` }),
  );
}

// The watch's one verdict, as a panel's status and its reasons. The page judges nothing itself.
export function judged({ result, failed, not_judged: open, doubted }) {
  const listed = (outcome, rules) =>
    rules.length > 0 && `${outcome}: ${rules.map(inWords).join("; ")}`;
  return {
    status: CHIPS[result],
    reasons: [listed("fails", failed), listed("not judged", open), ...doubted].filter(Boolean),
  };
}

// A panel's title has room for two lines, so the whole verdict stands under its table too.
export const remarksOf = (verdict) =>
  verdict &&
  h(
    ".remarks",
    {},
    [...judged(verdict).reasons, ...verdict.notes.map((note) => `note: ${note}`)].map((remark) =>
      h("p", {}, sentence(remark)),
    ),
  );

const inWords = ({ label, reason }) => (reason ? `${label} (${reason})` : label);

// As it is written within a sentence: GM keeps its capitals.
const running = (label) => label.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());

// Rules that the ship file has no data for stand beside the status, whatever it is.
export function unasked(labels = []) {
  const all = labels.map((label) => running(label.split(":")[0])).join(", ");
  return all && h("span.chip.unasked", { title: all }, h("span", {}, `Not judged: ${all}`));
}

export const chip = (status) =>
  h(`span.chip.${status}`, {}, SHAPES[status] && symbol(status), WORDS[status] ?? sentence(status));

export function panel(title, head, ...body) {
  const { name, status, notJudged, notes = [], reasons = [], form, actions } = head;
  const said = sentence([...new Set(reasons)].join("; "));
  return h(
    `section.panel.${name}`,
    { key: name },
    h(
      ".head",
      {},
      h("h2", {}, title),
      status && chip(status),
      unasked(notJudged),
      h(
        "span.note",
        { class: said && "reason", title: said },
        said || notes.filter(Boolean).join(" · "),
      ),
      actions,
      form?.map(([label, which]) => button(label, "form", { "data-form": which })),
    ),
    h(".body", {}, body),
  );
}

// A value that is not known is blanked, and one that is doubtful is marked.
export function readout(label, value, places, unit, { big, quality, trouble, text } = {}) {
  const state = !known(value) && !text ? "missing" : trouble ? "trouble" : quality;
  const degrees = unit.startsWith("°") && known(value);
  return h(
    `.readout${big ? ".big" : ""}`,
    { class: state, "data-label": label },
    h(".label", {}, label),
    h(
      ".figure",
      {},
      h("span.value", {}, text ?? fixed(value, places) + (degrees ? "°" : "")),
      !text && h("span.unit", {}, unit.replace("°", "")),
    ),
  );
}

export const rows = (list, name = "") =>
  h(
    `table.rows${name}`,
    {},
    list.filter(Boolean).map(([label, ...cells]) => {
      const style = typeof cells.at(-1) === "object" && !cells.at(-1)?.tag ? cells.pop() : {};
      return h(
        "tr",
        style,
        h("th", {}, label),
        cells.map((cell) => h("td", {}, cell)),
      );
    }),
  );

export const onPhone = () => innerWidth <= 640 || innerHeight <= 480;

// On a phone a wide drawing is drawn narrower, so that its words keep their size.
export const fitting = (width) => (onPhone() ? Math.min(width, 310) : width);

export const drawing = (width, height, label, ...parts) =>
  h("svg.drawing", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label }, parts);

export const caption = (x, y, words, anchor = "middle", name = "") =>
  h(`text${name}`, { x, y, "text-anchor": anchor }, words);

export const line = (name, x1, y1, x2, y2) => h(`line.${name}`, { x1, y1, x2, y2 });
export const path = (points) => `M${points.map((p) => p.map((n) => n.toFixed(1))).join("L")}`;
export const noData = (width, height) =>
  caption(width / 2, height / 2, "No data", "middle", ".nodata");
