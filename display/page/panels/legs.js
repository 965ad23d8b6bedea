// A row for each leg of the passage. Its depth and speed are typed straight in.

import { button, h } from "../dom.js";
import { fixed, known } from "../format.js";
import { overtakenNote } from "../forms.js";
import { isUnentered, legEdit, legValue } from "../leg-edits.js";
import { remarksOf } from "../widgets.js";
import { fuelCell, fuelNote } from "./fuel.js";

const HEADINGS = [
  "Leg",
  "UTC",
  "Type depth",
  "Speed",
  "Least",
  "Tide",
  "Squat",
  "Clear",
  "Limit",
  "Safe kn",
];
const FASTER_THAN_SHIPS = 40;
const MOST_ROWS = 300;

function entry(leg, key, label, editable) {
  const value = legValue(leg, key);
  if (!editable) return String(value);
  return h("input", {
    type: "text",
    inputmode: "decimal",
    autocomplete: "off",
    value,
    "data-leg": leg.number,
    class: known(legEdit(leg.number)?.typed(key)) && "changed",
    "data-types": "leg",
    "data-field": key,
    "aria-label": `Leg ${leg.number}: ${label}`,
  });
}

function budget(leg) {
  if (!known(leg.clearance_m)) return h("td.why", { colspan: 5 }, leg.faults.join("; "));
  const safe = leg.safe_speed_kn;
  const speed = safe > FASTER_THAN_SHIPS ? "any" : fixed(Math.floor(10 * safe) / 10, 1);
  const cells = [leg.tide_m, leg.squat_m, leg.clearance_m, leg.limit_m].map((value) =>
    fixed(value),
  );
  return [...cells, safe ? speed : "none"].map((cell) => h("td", {}, cell));
}

function resultOf(leg) {
  if (leg.passed === false) return "missing";
  return (leg.passed === null || leg.doubts.length > 0) && "doubtful";
}

// Which wave allowance is used, and from what sea.
function waves({ sea, wave_source: source, wave_allowance_m: used, predicted_waves_m: predicted }) {
  if (!known(predicted)) return sea === "sheltered" && sea;
  if (source !== "typed") return `wave allowance ${fixed(used)} m, predicted for ${sea}`;
  return `wave allowance ${fixed(used)} m, typed; ${fixed(predicted)} m is predicted for ${sea}`;
}

// What the figures do not show. A touch screen has no tooltips, so it gets a row of its own.
function remarks(leg) {
  const said = [
    leg.reason,
    ...(known(leg.clearance_m) ? leg.faults : []),
    ...leg.doubts,
    waves(leg),
    leg.safe_speed_fails_leg &&
      `at its safe speed, leg ${leg.safe_speed_fails_leg} would not be clear`,
    leg.speed_limit_kn && `speed limit ${fixed(leg.speed_limit_kn, 1)} kn`,
    leg.stay_s && `then a stay of ${fixed(leg.stay_s / 60, 0)} min`,
  ].filter(Boolean);
  return said.length > 0 && across(`${leg.number} remarks`, resultOf(leg), said.join("; "));
}

const across = (key, style, content) =>
  h("tr", { key, class: style }, h("td.why", { colspan: HEADINGS.length + 2 }, content));

// Whatever is in a cell and not in the plan says so, until it is entered or thrown away.
function unentered({ number }) {
  const edit = legEdit(number);
  if (!isUnentered(edit)) return false;
  const why = edit.trouble || edit.answer?.refused?.text;
  const act = (label, action) => button(label, action, { key: action, "data-number": number });
  return across(
    `${number} unentered`,
    "unentered",
    h(
      ".message",
      { role: "alert" },
      h("div", {}, h("strong", {}, "Not entered. "), why, overtakenNote(edit)),
      !edit.applying && !why && act("Enter mine", "leg_enter"),
      act("Throw mine away", "leg_drop"),
    ),
  );
}

// Without its figures, which are out of date.
const bare = ({ number, name, entered }) => ({
  ...{ number, name, entered, enters: "" },
  ...{ faults: [], cautions: [], doubts: [] },
});

function row(leg, now, editable, hasFuel) {
  return h(
    "tr",
    {
      key: String(leg.number),
      class: [resultOf(leg), leg.number === now.leg && "here"].filter(Boolean).join(" "),
      title: [...leg.faults, ...leg.cautions].join("; "),
    },
    [
      `${leg.number} ${leg.name}`,
      leg.enters.slice(11, 16),
      entry(leg, "depth_m", "depth", editable),
      entry(leg, "speed_kn", "speed", editable),
      fixed(leg.least_depth_m, 1),
    ].map((cell) => h("td", {}, cell)),
    budget(leg),
    hasFuel && fuelCell(leg),
    h("td", {}, button("More", "leg_more", { class: "commands", "data-number": leg.number })),
  );
}

export function legTable(plan, now, editable, isFresh) {
  const first = Math.max(Math.min((now.leg ?? 1) - 10, plan.legs.length - MOST_ROWS), 0);
  return h(
    ".scroll",
    { tabindex: 0, key: "table" },
    h(
      "table.list",
      {},
      h(
        "tr",
        {},
        [...HEADINGS, ...(plan.fuel ? ["Fuel t"] : []), ""].map((heading) => h("th", {}, heading)),
      ),
      plan.legs
        .slice(first, first + MOST_ROWS)
        .map((leg) => (isFresh ? leg : bare(leg)))
        .map((leg) => [row(leg, now, editable, Boolean(plan.fuel)), unentered(leg), remarks(leg)]),
    ),
    isFresh && remarksOf(plan.verdict),
    isFresh && fuelNote(plan),
  );
}
