// Find ballast: a form for what is wanted, whose answer becomes a step of this screen's trial.

import { buttons, closeDialog, dialogs, openDialog, topDialog } from "./dialogs.js";
import { h } from "./dom.js";
import { Edit, newId } from "./edit.js";
import { sentence } from "./format.js";
import { fields, listed } from "./forms.js";
import { keep } from "./kept.js";
import { post } from "./link.js";
import { redraw } from "./screen.js";
import { askForToken } from "./token.js";
import { changesBesideBallast, takeBallast } from "./trial.js";

const PATIENCE_MS = 10000;
const AGAIN_MS = 1000;
const GIVE_UP_MS = 30000; // with no answer at all; it must then be asked for by someone who is there
const CONFLICT = "No trial was made. No plan was found that meets all of these:";
const NO_ANSWER = "There was no answer, and no trial was made. Try again.";

const screenId = newId();
let searches = 0;
let asked = []; // what was typed last time, which the next plan will most often want too

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const isOpen = (dialog) => dialogs().includes(dialog);

function lock(edit, { id, name, percent, held }, working) {
  const state = held ?? `${Math.round(percent)} %`;
  return h(
    "label",
    { key: id, class: held && "held" },
    h("input", {
      type: "checkbox",
      "data-types": "ballast_lock",
      "data-row": id,
      "aria-label": `Lock ${name}`,
      checked: Boolean(held || edit.typed("lock", id)),
      disabled: Boolean(held) || working,
    }),
    h("span", {}, name, h("small.dim", {}, sentence(state))),
  );
}

function outcome({ edit, working, result }, lost) {
  const refused = (...words) => h(".refused", { role: "alert" }, words);
  if (lost) return refused("No contact. What you typed is kept.");
  if (working) return h("p", {}, "The ballast is being found. The watch goes on meanwhile.");
  if (edit.trouble) return refused(edit.trouble);
  const remarks = listed(".cautions", "", result?.remarks);
  if (result?.conflicts)
    return [refused(listed(".conflicts", CONFLICT, result.conflicts)), remarks];
  if (result?.said) return [h("p", {}, result.said), remarks];
  if (result) return refused(result.refused?.text ?? result.error);
  const { refused: why, starts, cautions } = edit.answer ?? edit.reply ?? {};
  if (why) return refused(why.text);
  return [listed(".cautions", "", cautions), h("p.dim", {}, starts)];
}

function draw(dialog, { lost }) {
  const { edit, working } = dialog;
  const { form, tanks = [] } = edit.reply ?? {};
  const disabled = working || lost || !edit.answer || Boolean(edit.answer.refused);
  return [
    h("h2", {}, "Find ballast"),
    h(
      ".sides",
      { key: "sides" },
      form && fields(edit, form, working),
      h(
        ".effect",
        { key: "locks" },
        tanks.length > 0 && h("p.dim", {}, "Lock the tanks that must stay as they are."),
        h(
          ".locks",
          {},
          tanks.map((tank) => lock(edit, tank, working)),
        ),
      ),
    ),
    h(
      "footer",
      { key: "footer" },
      h(".outcome", { "aria-live": "polite" }, outcome(dialog, lost)),
      buttons(working ? "Finding…" : "Find", { disabled }),
    ),
  ];
}

// The same search is asked for until it ends, so a lost answer or a restart costs only time.
async function answerTo(dialog) {
  searches += 1;
  const body = { form: "ballast", id: screenId, turn: searches, changes: dialog.edit.all };
  let heard = performance.now();
  while (isOpen(dialog)) {
    const reply = await post("/api/ballast", body, PATIENCE_MS);
    if (reply.working) heard = performance.now();
    else if (!reply.unanswered) return reply;
    else if (performance.now() - heard > GIVE_UP_MS) return { error: NO_ANSWER };
    else await pause(AGAIN_MS);
  }
  return null;
}

async function find(dialog) {
  if (dialog.working) return;
  Object.assign(dialog, { working: true, result: null });
  const reply = await answerTo(dialog);
  dialog.working = false;
  if (!isOpen(dialog)) return;
  if (reply.needsToken) askForToken(() => find(dialog));
  else if (reply.change) {
    closeDialog(dialog);
    takeBallast(reply.change);
    location.hash = "loading";
  } else dialog.result = reply;
  redraw();
}

function open() {
  const edit = new Edit({ form: "ballast", given: changesBesideBallast(), changes: asked });
  const dialog = openDialog({
    name: "form ballast",
    edit,
    working: false,
    draw: (context) => draw(dialog, context),
    onTyping: () => (dialog.result = null),
    onAgree: () => find(dialog),
    onClose: () => ((asked = edit.changes), edit.close()),
  });
}

export const ballastActions = { ballast: open };

export const ballastTyping = {
  ballast_lock: ({ row }, { checked }) => {
    topDialog().onTyping();
    topDialog().edit.change({ row, field: "lock", value: checked });
  },
};

keep(
  "ballast",
  () => {
    const dialog = dialogs().find(({ edit }) => edit?.form === "ballast");
    return { changes: dialog?.edit.changes ?? asked, wasOpen: Boolean(dialog) };
  },
  ({ changes, wasOpen }) => {
    asked = changes;
    if (wasOpen) open();
  },
);
