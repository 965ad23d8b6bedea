// A draft survey: the result, every step of its working, and the form to sign.

import { button, h } from "../dom.js";
import { sentence, withUnit } from "../format.js";
import { judged, panel, readout } from "../widgets.js";
import { sheet } from "./sheet.js";

const NEXT = {
  none: "Read the six draft marks, measure the water's density, and sound the tanks. Then touch First survey.",
  first: "The first survey is kept. When the cargo work is done, touch Second survey.",
  both: "Print the form to sign. For another parcel, touch Next parcel.",
};
const COLUMNS = ["First survey", "Second survey"];

function actions({ state, verdict }) {
  const keyed = (key, label, action, more) => button(label, action, { key, ...more });
  const form = (which, label, isNew) =>
    keyed(which, isNew ? label : `Change ${which}`, "form", {
      "data-form": `survey_${which}`,
      class: isNew && "primary",
    });
  if (!state) return [];
  if (state === "none") return form("first", COLUMNS[0], true);
  return [
    form("first", COLUMNS[0], false),
    form("second", COLUMNS[1], state === "first"),
    state === "both" && keyed("next", "Next parcel", "survey_next"),
    keyed("clear", "Clear", "survey_clear"),
    keyed("save", "Save first", "survey_save"),
    keyed("print", "Print", "print", { disabled: !verdict }),
  ];
}

function figures(survey) {
  const { quality, state, sheet: lines } = survey;
  if (state === "none") return false;
  const tonnes = (label, value) => readout(label, value, lines?.places ?? 1, "t", { quality });
  return h(
    ".figures",
    {},
    tonnes(...(lines?.outcome ?? ["Displacement", null])),
    state === "both"
      ? tonnes("Second displacement", survey.displacement_t)
      : tonnes("Net displacement", survey.net_displacement_t),
    typeof survey.constant_t === "number" && tonnes("Constant", survey.constant_t),
  );
}

function resultPanel({ draft_survey: survey = {} }) {
  const { verdict, state } = survey;
  const { status, reasons } = verdict
    ? judged(verdict)
    : { reasons: state === "none" ? [] : (survey.reasons ?? []) };
  return panel(
    "Draft survey",
    { name: "surveyed", status, actions: actions(survey) },
    h(
      ".said",
      {},
      h("p.next", {}, reasons.length > 1 && `Read all ${reasons.length} reasons. `, NEXT[state]),
      figures(survey),
    ),
    h(
      ".remarks.scroll",
      {},
      reasons.map((reason) => h("p.doubt", {}, sentence(reason))),
      verdict?.notes.map((note) => h("p.dim", {}, sentence(note))),
    ),
  );
}

function table(name, heading, lines, totals = []) {
  const headings = [heading, ...COLUMNS.slice(0, lines[0].length - 1)];
  const cells = (tag, words) => words.map((each) => h(tag, {}, each));
  return h(
    `table.${name}`,
    {},
    h("thead", {}, h("tr", {}, cells("th", headings))),
    h(
      "tbody",
      {},
      lines.map((line) =>
        h("tr", { class: totals.includes(line[0]) && "total" }, cells("td", line)),
      ),
    ),
  );
}

const deductions = (name, lines) =>
  lines.deductions.length > 0 && table(`${name}.deducted`, "Deductions, t", lines.deductions);

function workingPanels({ draft_survey: { sheet: lines } = {} }) {
  const part = (title, name, ...tables) =>
    panel(title, { name: `${name}.survey-working` }, h(".scroll", {}, tables));
  return (
    lines && [
      part("Drafts", "survey-drafts", table("sums", "", lines.drafts, lines.totals)),
      part(
        "Weights",
        "survey-weights",
        table("sums", "", lines.weights, lines.totals),
        deductions("sums", lines),
      ),
    ]
  );
}

function surveySheet(state) {
  const { verdict, sheet: lines, reasons } = state.draft_survey ?? {};
  const outcome = lines && `${lines.outcome[0]}: ${withUnit(lines.outcome[1], lines.places, "t")}`;
  return sheet(
    "draft survey",
    state,
    { verdict },
    {
      figures: lines && [
        h("p.signed-for", {}, outcome),
        table("ruled.survey", "", [...lines.drafts, ...lines.weights], lines.totals),
        deductions("ruled.survey", lines),
      ],
      // Many tanks push the signatures to another page, which must say what is signed for.
      governs: `Mean of means = (forward + 6 × midship + aft) ÷ 8. ${outcome}. ${verdict?.headline}`,
      who: ["Chief officer", "Surveyor"],
      longer: 14,
      whyNot: `${sentence(reasons?.[0] ?? "there is no survey")}.`,
    },
  );
}

export const SURVEY_PANELS = [resultPanel, workingPanels, surveySheet];
