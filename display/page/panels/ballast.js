// The steps of a trial's ballast plan, on the screen and on paper.

import { button, h } from "../dom.js";
import { BLANK, fixed, known, sentence, side, size, withUnit } from "../format.js";
import { pumpingButtons } from "./pumping.js";

const HEADINGS = ["Step", "Time", "Trim, m", "List", "Least GM, m", "Strength", "On the way"];
const OUTCOMES = { true: "Passes", false: "FAILS", null: "Not judged" };
const STYLES = {
  Done: "done",
  Doubtful: "doubtful",
  FAILS: "fails",
  STOP: "fails",
  "Not judged": "fails",
};
const REMINDER = "Touch Pumping before you start, or a tank that fills will raise an alert.";

function time(minutes) {
  if (!known(minutes)) return "";
  const whole = Math.max(Math.round(minutes), 1);
  const hours = whole < 60 ? "" : `${withUnit(Math.floor(whole / 60), 0, "h")} `;
  return hours + withUnit(whole % 60, 0, "min");
}

const trimOf = (trim) =>
  size(trim) >= 0.005 ? `${fixed(size(trim))} ${trim > 0 ? "stern" : "head"}` : fixed(trim);

// Figures stand only while the watch is giving them.
function stepRow(step, isJudged, doubtful) {
  const { number, words, progress, reason, astray, done, passed = null } = step;
  const state = isJudged && !done ? step : {};
  const found = done ? "Done" : passed && doubtful ? "Doubtful" : OUTCOMES[passed];
  const outcome = isJudged ? (astray ? "STOP" : found) : OUTCOMES.null;
  const stop = isJudged && astray && h("b.stop", {}, `Stop: ${astray}.`);
  const cells = [
    time(step.minutes),
    trimOf(state.trim_m),
    `${withUnit(size(state.heel_deg), 1, "°")} ${side(state.heel_deg)}`.trim(),
    fixed(state.least_gm_m),
    withUnit(state.strength_percent, 0, "%"),
    outcome,
  ];
  const notes = [isJudged && progress, isJudged && reason].filter(Boolean);
  return h(
    "tr",
    { key: `step ${number}`, class: STYLES[outcome] },
    h(
      "td",
      {},
      stop,
      h("b", {}, `${number}. `),
      words,
      h("small", {}, notes.map(sentence).join(" ")),
    ),
    cells.map((cell, at) =>
      h("td", { "data-heading": cell && cell !== BLANK && HEADINGS[at + 1] }, cell),
    ),
  );
}

function table(name, { steps, doubtful }, isJudged) {
  return h(
    `table${name}`,
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        HEADINGS.map((words) => h("th", {}, words)),
      ),
    ),
    h(
      "tbody",
      {},
      steps.map((step) => stepRow(step, isJudged, doubtful)),
    ),
  );
}

function summary({ asked, moved_t: moved, minutes }) {
  const lasting = known(minutes) ? ` in ${time(minutes)}` : "";
  return `Ballast for ${asked}: ${withUnit(moved, 1, "t")} to move${lasting}.`;
}

const warnings = (plan, isJudged) =>
  isJudged && plan.warnings.map((words) => h("p.reason", {}, sentence(words)));
// These stand first, and stay when contact is lost.
const stops = (plan, name) =>
  (plan.stops ?? []).map((words) => h(name, { role: "alert" }, h("b", {}, sentence(words))));
const remarks = (plan) => plan.remarks.map((words) => h("p.dim", {}, sentence(words)));

export const ballastSteps = (plan, isJudged, state) =>
  plan &&
  h(
    ".pumping",
    { key: "pumping" },
    h(".stops", {}, stops(plan, "p.refused")),
    h(
      ".message-line",
      {},
      h("b", {}, summary(plan)),
      button("Drop the plan", "trial_drop_ballast"),
    ),
    warnings(plan, isJudged),
    h(
      ".message-line",
      { key: "say so" },
      h("span", {}, state.filling?.pumping_for_s ? "" : REMINDER),
      pumpingButtons(state),
    ),
    table(".pump-steps", plan, isJudged),
    remarks(plan),
  );

export const ballastOnPaper = (plan) =>
  plan &&
  h(
    ".pumping-on-paper",
    {},
    h("h3", {}, summary(plan)),
    stops(plan, "p.bad"),
    plan.warnings.map((words) => h("p.bad", {}, sentence(words))),
    table(".ruled", plan, true),
    remarks(plan),
  );
