// An edit as a form. The service says what it asks, what would come of it, and why it is refused.

import { buttons, closeDialog, dialogs, openDialog, topDialog } from "./dialogs.js";
import { h } from "./dom.js";
import { Edit } from "./edit.js";
import { sentence, withUnit } from "./format.js";
import { keep } from "./kept.js";
import { notifyIfUnlogged } from "./notice.js";
import { redraw } from "./screen.js";
import { sendFiles } from "./uploads.js";
import { chip, judged, rows, unasked } from "./widgets.js";

const KEYBOARDS = { number: "decimal", whole: "numeric" }; // neither has a minus key
const KEPT_APART = ["condition", "ballast"]; // through a reload, by their owners

function control(edit, { key, kind, value, mixed, choices, example, line, label }, held) {
  const typed = edit.typed(key);
  const differs = mixed && typed === undefined;
  const common = {
    "data-types": "form",
    "data-field": key,
    "aria-label": Boolean(line) && label,
    "aria-invalid": edit.answer?.refused?.field === key && "true",
  };
  if (kind === "switch") {
    const state = { checked: typed ?? value, "data-mixed": differs, disabled: held };
    return h("input", { ...common, type: "checkbox", ...state });
  }
  if (choices)
    return h(
      "select",
      { ...common, value: differs ? "*" : (typed ?? value), disabled: held },
      differs && h("option", { value: "*", disabled: true }, "differs"),
      choices.map((name) => h("option", { value: name, key: `is ${name}` }, name)),
    );
  return h("input", {
    ...common,
    type: "text",
    inputmode: KEYBOARDS[kind],
    autocomplete: "off",
    placeholder: differs ? "differs" : example,
    readonly: held,
    value: typed ?? value,
  });
}

const labelled = (label, input, attributes) =>
  h("label", { key: label, ...attributes }, h("span", {}, label), input);

// Fields that share a line, under the headings that their labels give.
function lines(edit, all, held, isChanged) {
  const names = [...new Set(all.map(({ line }) => line))];
  const on = (name) => all.filter(({ line }) => line === name);
  const heading = ({ label, line }) => h("span.dim", {}, sentence(label.slice(line.length + 1)));
  const cell = (each) => h("label", { class: isChanged(each) && "changed" }, control(edit, each, held));
  return h(
    ".field-lines",
    { key: "lines" },
    h("span", {}),
    on(names[0]).map(heading),
    names.map((name) => [h("span", {}, name), on(name).map(cell)]),
  );
}

export function fields(edit, { fields: all, hint }, held = Boolean(edit.applying)) {
  const sender = h("input", { type: "file", multiple: edit.form !== "sea_state", "data-types": "form" });
  const isChanged = ({ key }) => edit.changes.some(({ field }) => field === key);
  const lined = all.filter(({ line }) => line);
  const one = (each) => labelled(each.label, control(edit, each, held), { class: isChanged(each) && "changed" });
  const file = all.find(({ kind }) => kind === "file");
  return h(
    ".fields",
    { key: "fields", class: all.length > 12 && "many" },
    all.map((each) => [
      each === file && labelled("Send files", sender),
      each === lined[0] && lines(edit, lined, held, isChanged),
      !each.line && one(each),
    ]),
    h("p.dim", {}, hint),
  );
}

export const listed = (name, heading, lines) =>
  lines?.length > 0 &&
  h(name, {}, heading, h("ul", {}, lines.map((line) => h("li", {}, sentence(line)))));

function details({ effect, changes } = {}) {
  if (!effect) return h(".effect", { key: "effect" });
  const figures = effect.figures.map(([label, now, after, places, unit]) => [
    label,
    ...[now, after].map((value) => (typeof value === "string" ? value : withUnit(value, places, unit))),
  ]);
  const reasons = [...(effect.verdict ? judged(effect.verdict).reasons : []), ...effect.reasons];
  return h(
    ".effect",
    { key: "effect", tabindex: 0 },
    figures.length > 0 && rows([["", "now", "after", { class: "heading" }], ...figures]),
    listed(".reasons", "", [...new Set(reasons)]),
    listed(".changes", h("p.dim", {}, "It changes:"), changes),
  );
}

function verdict({ effect, look_again: again }) {
  const { area, status, verdict: whole, alerts, cautions, not_judged: open } = effect;
  return [
    again && h("p.reason", {}, "The result changed as you touched. Nothing was entered; look again."),
    h(
      ".chips",
      {},
      whole && [h("span", {}, "Verdict"), chip(judged(whole).status)],
      area && [h("span", {}, area), chip(status)],
      !whole && unasked(open),
      !alerts.length && h("span.dim", {}, "It raises no new alert."),
    ),
    effect.clears.length > 0 && h("p.dim", {}, `It would clear: ${effect.clears.join(", ")}.`),
    alerts.length > 0 && h("p.reason", {}, alerts.join(" ")),
    listed(".cautions", "", cautions),
  ];
}

export const overtakenNote = (edit) =>
  listed(".overtaken", "This has been changed since you saw it:", edit.overtaken);

// Always beside the button, so that on a phone too it is read before anything is applied.
function outcome(edit, lost, said) {
  const { answer, trouble } = edit;
  const refused = (words) => h("p.refused", { role: "alert" }, words);
  if (lost) return refused("No contact. What you typed is kept, and will be judged again.");
  if (trouble) return refused(trouble);
  if (said) return said.busy ? h("p.dim", {}, said.words) : refused(said.words);
  if (!answer) return h("p.dim", {}, "It is being judged.");
  if (answer.refused) return refused(answer.refused.text);
  if (answer.reading) return h("p.dim", {}, answer.doing ?? "The files are being read.");
  return answer.effect ? verdict(answer) : h("p.dim", {}, "Nothing has been changed.");
}

function draw(dialog, { lost }) {
  const { edit, said } = dialog;
  const form = edit.reply?.form;
  const ready = edit.canApply && !edit.applying && !lost && !said?.busy;
  return [
    h("h2", {}, form?.title),
    h(
      ".sides",
      { key: "sides" },
      form?.fields.length > 0 && fields(edit, form),
      details(lost ? undefined : (edit.answer ?? undefined)),
    ),
    h(
      "footer",
      { key: "footer" },
      h(".outcome", { "aria-live": "polite" }, overtakenNote(edit), outcome(edit, lost, said)),
      edit.overtaken.length
        ? buttons("Go on", { action: "go_on", meaning: edit.overtaken.join() })
        : buttons(edit.applying ? "Applying…" : (form?.button ?? "Apply"), {
            disabled: !ready,
            meaning: edit.answer?.effect?.foretold.join(),
          }),
    ),
  ];
}

// Unless its owner goes on with it, the edit ends with the form.
export function openForm(edit, { done, onClose = () => edit.close() } = {}) {
  const dialog = openDialog({
    name: "form",
    edit,
    onClose,
    draw: (context) => draw(dialog, context),
    onAgree: () =>
      edit.apply((reply) => {
        notifyIfUnlogged(reply);
        closeDialog(dialog);
        done?.();
        dispatchEvent(new CustomEvent("entered", { detail: edit.form }));
      }),
  });
}

async function typeInto({ field }, input) {
  const dialog = topDialog();
  const { edit } = dialog;
  dialog.said = null;
  dialog.onTyping?.();
  if (input.type !== "file")
    return edit.change({ field, value: input.type === "checkbox" ? input.checked : input.value });
  dialog.said = { busy: true, words: "The files are being sent." };
  const files = [...input.files];
  input.value = ""; // or a corrected file of the same name could not be sent
  const { error, chosen } = await sendFiles(files, edit.form);
  dialog.said = error ? { words: error } : null;
  const { key } = edit.reply.form.fields.find(({ kind }) => kind === "file");
  if (chosen) edit.change({ field: key, value: chosen });
  edit.readAgain();
  redraw();
}

export const formTyping = { form: typeInto };

export const formActions = {
  form: ({ form, given }) =>
    openForm(new Edit({ form, given: given ? [{ field: given, value: true }] : [] })),
  go_on: () => topDialog().edit.goOn(),
};

keep(
  "form",
  () => dialogs().find(({ edit }) => edit?.changes.length && !KEPT_APART.includes(edit.form))?.edit,
  (kept) => openForm(new Edit(kept)),
);
