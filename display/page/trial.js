// A trial condition is an edit that stays open on this screen. The watch judges it as it follows
// the live condition, and takes none of it until it is made live.

import { ask } from "./dialogs.js";
import { Edit } from "./edit.js";
import { openForm } from "./forms.js";
import { keep } from "./kept.js";
import { post } from "./link.js";
import { redraw } from "./screen.js";
import { askForToken } from "./token.js";

// `table` is the last result that there was, whose rows stay for typing while there is no other.
// `tools` has what is typed and chosen above the table.
let trial = null;

function begin({ edit, tools = {}, table = null } = {}) {
  const kept = { ...edit, form: "condition", previewed: false };
  trial = { edit: new Edit(kept), tools, table, said: "", wanted: null };
}

function end() {
  trial.edit.close();
  trial = null;
}

export function currentTrial() {
  const reply = trial?.edit.reply;
  if (reply?.trial) trial.table = reply.trial;
  return trial;
}

// After each drawing. A new weight's row is there only once the watch has answered.
// So are a new plan's steps, which are read from the verdict down.
export function focusNewRow() {
  const steps = trial?.hasNewSteps && trial.edit.answer && document.querySelector(".pumping");
  if (steps) {
    trial.hasNewSteps = false;
    for (const each of [steps.parentElement, steps.closest("main")]) each.scrollTo(0, 0);
  }
  const cell = trial?.wanted && document.querySelector(`input[data-row="${trial.wanted}"]`);
  if (!cell) return;
  trial.wanted = null;
  cell.scrollIntoView({ block: "center" });
  if (!document.activeElement?.matches("input")) cell.focus();
}

function change(made) {
  trial.said = "";
  trial.edit.change(made);
}

// A new plan starts from the tanks as they are, and not from an older plan's.
export const changesBesideBallast = () =>
  trial?.edit.changes.filter(({ field }) => field !== "ballast") ?? [];

export function takeBallast(plan) {
  if (!trial) begin();
  Object.assign(trial, { said: "", hasNewSteps: true });
  trial.edit.startFrom(...changesBesideBallast(), plan);
}

async function save(replace) {
  const saving = trial;
  const body = { form: "condition", changes: saving.edit.all, replace };
  saving.said = "Saving…";
  const reply = await post("/api/conditions", body, 20000);
  const why = reply.refused?.text ?? reply.error;
  saving.said = reply.saved_as ? `Saved as ${reply.saved_as}.` : `Not saved. ${why ?? ""}`;
  if (reply.unanswered) saving.said = "There was no answer, so it may not be saved. Try again.";
  if (trial === saving && reply.needsToken) askForToken(() => trial && save(replace));
  if (trial === saving && reply.exists) {
    const words = "A saved condition has this name already.";
    ask(`Replace ${reply.exists}?`, words, "Replace", () => save(true));
  }
  redraw();
}

function unlessChanged(question, yes, then) {
  if (!trial.edit.changes.length) then();
  else ask(question, "The changes in this trial will be thrown away.", yes, then);
}

const chosen = (tool) => document.querySelector(`[data-tool="${tool}"]`).value;

export const trialTyping = {
  trial: ({ row, field }, { value }) => change({ row, field, value }),
  tool: ({ tool }, { value }) => (trial.tools[tool] = value),
};

export const trialActions = {
  trial: () => begin(),
  trial_end: () => unlessChanged("Go back to the live condition?", "Yes, go back", end),
  trial_live: () => {
    const { edit } = trial;
    edit.preview(true);
    const onClose = () => {
      edit.applying = null;
      edit.preview(false);
    };
    openForm(edit, { done: () => trial?.edit === edit && end(), onClose });
  },
  trial_set: ({ row, field, to }) => change({ row, field, value: JSON.parse(to) }),
  trial_weight: () => {
    trial.wanted = `new ${Date.now()}`;
    change({ row: trial.wanted, field: "add", value: true });
  },
  trial_transfer: () =>
    change({ field: "transfer", value: ["source", "target", "tonnes"].map(chosen) }),
  trial_drop_ballast: () => trial.edit.startFrom(...changesBesideBallast()),
  trial_undo: () => trial.edit.undo(),
  trial_leave_out: ({ step }) => trial.edit.leaveOut(Number(step)),
  trial_go_on: () => trial.edit.goOn(),
  trial_save: () => save(false),
  trial_load: () => {
    const name = chosen("saved");
    unlessChanged(`Load ${name}?`, "Yes, load it", () => {
      trial.said = "";
      trial.edit.startFrom({ field: "load", value: name });
    });
  },
  print: () => print(),
};

keep("trial", () => trial && { edit: trial.edit, tools: trial.tools, table: trial.table }, begin);
