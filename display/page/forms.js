// A form shows what its entry would do, and can be applied only once the watch has accepted it.

import { button, h, patch } from "./dom.js";
import { FORMS } from "./form-fields.js";
import { sentence, withUnit } from "./format.js";
import { post } from "./link.js";
import { rows } from "./widgets.js";

// Not modal, so that the alert list stays within reach.
const dialog = document.getElementById("form");
const PREVIEW_DELAY_MS = 250;

export const closeForm = () => dialog.close();

export function field([key, label, kind], choices) {
  const input =
    kind === "choice"
      ? h(
          "select",
          { name: key },
          choices.map(({ name }) => h("option", { value: name }, name)),
        )
      : h("input", {
          name: key,
          type: kind === "switch" ? "checkbox" : "text",
          inputmode: !kind && "decimal",
          autocomplete: "off",
        });
  return h("label", {}, h("span", {}, label), input);
}

function fill(form, spec, values) {
  for (const [key, , kind] of spec.fields) {
    form.elements[key][kind === "switch" ? "checked" : "value"] = values[key] ?? "";
  }
}

// A comma is a decimal mark, unless it could be a thousands separator; then the watch refuses the text.
export function numberIn(typed) {
  const text = typed.replace(/\s/g, "").replace(/,(?!\d{3}$)/, ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text || undefined;
}

export function read(form, spec) {
  const values = {};
  for (const [key, , kind] of spec.fields) {
    const { value, checked } = form.elements[key];
    if (kind === "switch") values[key] = checked;
    else if (value.trim()) values[key] = kind ? value.trim() : numberIn(value);
  }
  return spec.shape?.(values) ?? values;
}

function effect(spec, now, after) {
  const lines = spec.results
    .filter(([, part]) => part in after)
    .map(([label, part, key, places, unit]) => [
      label,
      ...[now, after].map((s) => withUnit(s[part]?.[key], places, unit)),
    ]);
  const zones = spec === FORMS.sea_state ? after.seaway?.zones : [];
  return [
    rows([["", "now", "after", { class: "heading" }], ...lines]),
    zones?.length > 0 &&
      h("p", {}, `She would be in the zone of: ${zones.join(", ").replaceAll("_", " ")}.`),
    after.would_raise.length
      ? h("p.reason", {}, `It would raise: ${after.would_raise.join(", ")}.`)
      : h("p.dim", {}, "It raises no new alert."),
  ];
}

export function refusal(spec, { error, key }) {
  const label = spec.fields.find(([name]) => name === key)?.[1];
  const words = error
    .replace("this key is missing. Add it", "a value is needed")
    .replace("without quotes or", "without");
  return h("p.refused", { role: "alert" }, label ? words.replace(key, label) : sentence(words));
}

export function show(title, hint, fields, submit) {
  dialog.replaceChildren();
  patch(
    dialog,
    h(
      "form",
      {},
      h("h2", {}, title),
      h(".fields", { class: fields.length > 12 && "many" }, fields, h("p.dim", {}, hint)),
      h(".effect", {}),
      h(".buttons", {}, button("Cancel", "close"), h("button.primary", { type: "submit" }, submit)),
    ),
  );
  dialog.show();
  return dialog.firstChild;
}

export function openForm(command, latest) {
  const spec = FORMS[command];
  const choices = spec.choices?.(latest());
  const form = show(
    spec.title,
    spec.hint,
    spec.fields.map((each) => field(each, choices)),
    "Apply",
  );
  const [apply, outcome] = [form.querySelector(".primary"), form.querySelector(".effect")];
  let timer;
  let asked = 0;
  const preview = async () => {
    const turn = asked;
    const answer = await post("/api/preview", { command, ...read(form, spec) });
    if (turn !== asked || !form.isConnected) return;
    if (answer.needsToken) return askForToken(() => openForm(command, latest));
    patch(outcome, answer.ok ? effect(spec, latest(), answer.state) : refusal(spec, answer));
    apply.disabled = !answer.ok;
  };
  form.oninput = (event) => {
    if (event?.target.localName === "select")
      fill(
        form,
        spec,
        choices.find(({ name }) => name === event.target.value),
      );
    apply.disabled = true;
    asked += 1;
    clearTimeout(timer);
    timer = setTimeout(preview, event ? PREVIEW_DELAY_MS : 0);
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    const answer = await post("/api/commands", { command, ...read(form, spec) });
    if (answer.ok) closeForm();
    else patch(outcome, refusal(spec, answer));
  };
  fill(form, spec, spec.start(latest()));
  form.oninput();
}

export function askForToken(then) {
  const input = h(
    "label",
    {},
    h("span", {}, "Token"),
    h("input", { name: "token", type: "password" }),
  );
  const form = show(
    "Commands need the token",
    "It is asked for once on each screen.",
    input,
    "Go on",
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    localStorage.setItem("token", form.elements.token.value.trim());
    closeForm();
    then();
  };
}
