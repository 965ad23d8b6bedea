// A trial in the Loading view, marked apart from the live condition.

import { button, h } from "../dom.js";
import { known, withUnit } from "../format.js";
import { overtakenNote } from "../forms.js";
import { judged, panel, rows } from "../widgets.js";
import { curves, ship } from "./afloat.js";
import { ballastSteps } from "./ballast.js";
import { itemTable } from "./items.js";
import { roomPanel } from "./room.js";
import { sheet } from "./sheet.js";

const NOT_JUDGED = { loads: [], why_not: "the trial is not judged" };

function verdict(edit, lost) {
  const unknown = (why) => ({ status: "unknown", reasons: [why] });
  if (lost) return unknown("no contact; what you typed is kept, and will be judged again");
  if (!edit.answer) return unknown(edit.trouble || "it is being judged");
  const { trial, refused } = edit.answer;
  return trial ? judged(trial.verdict) : unknown(refused?.text ?? "it cannot be judged");
}

// Why the live condition is Doubtful, where the trial is not.
const unchecked = (result) =>
  result?.unchecked?.length > 0 && `From the items only. Live: ${result.unchecked.join("; ")}`;

function partWay({ part_way: way }) {
  if (!way) return h("p.dim", {}, "Not judged part-way.");
  const all = (key) => way.stages.map((stage) => stage[key]).filter(known);
  const extreme = (pick, values) => (values.length ? pick(...values) : null);
  return rows([
    ["Part-way, least GM", withUnit(extreme(Math.min, all("gm_m")), 2, "m")],
    ["Greatest heel", withUnit(extreme(Math.max, all("heel_deg").map(Math.abs)), 1, "°")],
    ["Most strength used", withUnit(extreme(Math.max, all("strength_percent")), 0, "%")],
  ]);
}

function choice(trial, tool, label, names) {
  const value = names.includes(trial.tools[tool]) ? trial.tools[tool] : names[0];
  return h(
    "select",
    { key: tool, "data-types": "tool", "data-tool": tool, "aria-label": label, value },
    names.map((name) => h("option", { value: name }, name)),
  );
}

function heading({ edit, table }, field, label, attributes) {
  return h("input", {
    key: field,
    type: "text",
    "data-types": "trial",
    "data-field": field,
    value: edit.typed(field) ?? table?.[field] ?? "",
    placeholder: label,
    "aria-label": label,
    ...attributes,
  });
}

function tools(trial) {
  const { edit, table } = trial;
  const { saved = [], can_ice: canIce, refused } = edit.reply ?? {};
  const tanks = (table?.items ?? []).filter((row) => row.kind === "tank").map(({ id }) => id);
  const iced = table?.items.some((row) => row.kind === "ice" && row.mass_t > 0) ?? false;
  const disabled = Boolean(refused);
  return [
    h(
      ".tools",
      { key: "files" },
      heading(trial, "name", "Name", { class: "name" }),
      button("Save", "trial_save", { class: "commands" }),
      saved.length > 0 && [
        choice(trial, "saved", "Saved condition", saved),
        button("Load", "trial_load"),
      ],
      h("span.dim", {}, "Water, t/m³"),
      heading(trial, "water_density_t_m3", "Water density", { inputmode: "decimal" }),
      button("Undo", "trial_undo", { disabled: !edit.canUndo }),
    ),
    h(
      ".tools",
      { key: "changes" },
      h("input", {
        type: "text",
        inputmode: "decimal",
        "data-types": "tool",
        "data-tool": "tonnes",
        value: trial.tools.tonnes ?? "",
        "aria-label": "Tonnes to transfer",
      }),
      h("span.dim", {}, "t from"),
      choice(trial, "source", "From tank", tanks),
      h("span.dim", {}, "to"),
      choice(trial, "target", "To tank", tanks),
      button("Transfer", "trial_transfer", { disabled }),
      button("Add a weight", "trial_weight", { disabled }),
      canIce &&
        button("Ice", "trial_set", {
          "data-row": "ice ice",
          "data-field": "percent",
          "data-to": JSON.stringify(iced ? "0" : "100"),
          "aria-pressed": String(iced),
        }),
    ),
  ];
}

// These stand beside the verdict, and never in its place.
function messages({ edit, said }) {
  const { text, step } = edit.answer?.refused ?? {};
  const line = (key, ...parts) => h(".message", { key, role: "status" }, parts);
  return [
    edit.overtaken.length > 0 &&
      line(
        "overtaken",
        overtakenNote(edit),
        button("Go on", "trial_go_on", { "data-meaning": edit.overtaken.join() }),
      ),
    text &&
      line(
        "refused",
        h("p.refused", {}, text),
        known(step) && button("Leave it out", "trial_leave_out", { "data-step": step }),
      ),
    said && line("said", said),
  ];
}

export function trialPanels(state, trial, lost) {
  const { edit, table } = trial;
  const result = lost ? null : edit.answer?.trial;
  const shown = result ?? { items: table?.items, outline: table?.outline };
  const hasPlan = edit.changes.some(({ field }) => field === "ballast");
  const steps = hasPlan && ballastSteps(table?.ballast, Boolean(result), state);
  const drawn = result || !lost ? shown : {};
  return [
    panel(
      "TRIAL, not live",
      {
        name: "arrangement.trial",
        ...verdict(edit, lost),
        notes: [unchecked(result) || "The watch goes on with the live condition"],
        actions: [
          result?.service === "harbour" && h("span.chip", { key: "harbour" }, "In harbour only"),
          // It comes late. The keys keep it from taking the place of a button under a finger.
          edit.reply?.has_ballast &&
            button("Find ballast", "ballast", { key: "ballast", disabled: !result }),
          button("Make it live", "trial_live", {
            key: "live",
            class: "commands",
            disabled: !table || Boolean(edit.reply?.refused && !edit.reply.trial),
          }),
          button("Print", "print", { key: "print", disabled: !result }),
          button("Back to live", "trial_end", { key: "end" }),
        ],
      },
      ship(drawn, shown.quality),
    ),
    h(
      "section.panel.items.trial",
      { key: "items.trial" },
      tools(trial),
      itemTable(shown, { edit, isJudged: Boolean(result) }, steps),
      messages(trial),
    ),
    roomPanel(result ? result.how_many_more : table?.how_many_more && NOT_JUDGED, ".trial"),
    panel("Strength", { name: "girder.trial" }, curves(shown), partWay(shown)),
    sheet(`TRIAL ${result?.name ?? ""}`.trim(), state, result ?? {}),
  ];
}
