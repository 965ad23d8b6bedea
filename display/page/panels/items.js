// What is aboard, a row for each item. Only a trial's table can be typed into.

import { button, h } from "../dom.js";
import { age, fixed, known, sentence } from "../format.js";
import { remarksOf } from "../widgets.js";

const AMOUNTS = [
  ["Level, m", "sounding_m", 2],
  ["m³", "volume_m3", 1],
  ["%", "percent", 1],
  ["Mass, t", "mass_t", 1],
];
const WEIGHTS = [
  ["Mass, t", "mass_t", 1],
  ["LCG, m", "lcg_m", 2],
  ["TCG, m", "tcg_m", 2],
  ["VCG, m", "vcg_m", 2],
  ["Aft, m", "x_aft_m", 1],
  ["Fwd, m", "x_fwd_m", 1],
  ["Side, m²", "side_area_m2", 0],
];

const AMOUNT_FIELDS = AMOUNTS.map(([, field]) => field);
const SIGNED = ["lcg_m", "tcg_m", "x_aft_m", "mass_t"]; // a phone's keys for figures have no minus

const keyOf = ({ row, kind, id }) => row ?? `${kind} ${id}`;
const nameOf = ({ id, name }) => (name === id || name.includes(id) ? name : `${id} ${name}`);
const cells = (tag, list) => list.map((cell) => h(tag, {}, cell));

// Of a space's amounts, only the one that was typed last stands. The others follow from it.
function typedIn({ changes }, row, field) {
  const isAmount = row.kind !== "weight" && AMOUNT_FIELDS.includes(field);
  const rivals = isAmount ? AMOUNT_FIELDS : [field];
  const last = changes.findLast(
    (each) =>
      (each.row === keyOf(row) && rivals.includes(each.field)) ||
      (each.field === "transfer" && each.value.slice(0, 2).includes(row.id)) ||
      (each.field === "ballast" && each.value.slice(1).includes(keyOf(row))),
  );
  return last && (last.field === field ? last.value : null);
}

// What was typed stays in sight as it was typed, even if the watch refuses it or does not answer.
function entry(row, trial, [label, field, places], value = row[field]) {
  if (!trial || row.kind === "ice") return fixed(value ?? row.item?.[field], places);
  const [typed, entered] = [typedIn(trial.edit, row, field), row.item?.[field]];
  const figure = typeof entered === "number" ? Number(entered.toFixed(places + 1)) : entered;
  const worked = known(value) && trial.isJudged ? value.toFixed(places) : "";
  const isSigned = row.kind === "weight" && SIGNED.includes(field);
  return h("input", {
    type: "text",
    inputmode: field !== "name" && !isSigned && "decimal",
    value: typed ?? (typed === null && !trial.isJudged ? "" : (figure ?? worked)),
    class: known(typed) && "changed",
    "data-types": "trial",
    "data-row": keyOf(row),
    "data-field": field,
    "aria-label": `${row.name}: ${label}`,
  });
}

function toggle(row, trial, label, field, [off, on], entered) {
  const pressed = (trial.edit.typed(field, keyOf(row)) ?? entered) === on;
  return button(label, "trial_set", {
    "data-row": keyOf(row),
    "data-field": field,
    "data-to": JSON.stringify(pressed ? off : on),
    "aria-pressed": String(pressed),
    "aria-label": `${row.name}: ${label}`,
  });
}

function options(row, trial) {
  const onOff = (label, field) =>
    toggle(row, trial, label, field, [false, true], row.item?.[field]);
  if (known(row.loose)) {
    const boards = row.boards ? "" : "1";
    return [
      toggle(row, trial, "Loose", "loose", [false, true], row.loose),
      known(row.boards) && toggle(row, trial, "Boards", "divisions", ["1", ""], boards),
    ];
  }
  if (row.kind === "hold") return onOff("Grain", "shifts");
  return [
    toggle(row, trial, "Greatest", "free_surface", ["actual", "greatest"], row.free_surface),
    row.gauged && onOff("Hand", "by_hand"),
  ];
}

function origin({ source, age_s: seconds, fault }) {
  const words = fault ? `Gauge ${fault}` : sentence(source);
  return known(seconds) ? `${words}, ${age(seconds)}` : words;
}

function density(row, trial) {
  if (row.kind === "tank") return entry(row, trial, ["density", "density_t_m3", 3]);
  const stowage = row.density_t_m3 ? 1 / row.density_t_m3 : null;
  return entry(row, trial, ["stowage factor", "stowage_m3_t", 3], stowage);
}

const line = (row, list) =>
  h("tr", { key: keyOf(row), class: row.quality, title: row.device }, cells("td", list));

function fishWords({ loose, boards, mass_t: mass }) {
  if (!known(loose) || !mass) return "";
  return loose ? `, loose${boards === false ? ", no boards" : ""}` : ", not loose";
}

function unitRows(rows, trial) {
  const figures = [
    ["Most", "most", 0],
    ["Tiers", "tiers", 0],
    ["Mass, t", "mass_t", 1],
    ["VCG, m", "vcg_m", 2],
    ["Side, m²", "side_area_m2", 1],
  ];
  const headings = ["Counted", "Count", ...figures.map(([label]) => label), trial ? "" : "From"];
  const stands = (row, field) => field === "most" || (row.count && trial?.isJudged !== false);
  const lines = rows.map((row) =>
    line(row, [
      row.name,
      entry(row, trial, ["Count", "count", 0]),
      ...figures.map(([, field, places]) => (stands(row, field) ? fixed(row[field], places) : "")),
      trial ? "" : origin(row),
    ]),
  );
  return rows.length > 0 && h("tbody", { key: "Units" }, h("tr", {}, cells("th", headings)), lines);
}

function spaceRows(title, unit, rows, trial) {
  const last = trial ? "" : "From";
  const headings = [title, ...AMOUNTS.map(([label]) => label), unit, "FSM, t·m", last];
  const lines = rows.map((row) =>
    line(row, [
      nameOf(row) + (trial ? "" : fishWords(row)),
      ...AMOUNTS.map((amount) => entry(row, trial, amount)),
      density(row, trial),
      row.free_surface_moment_tm && trial?.isJudged !== false
        ? fixed(row.free_surface_moment_tm, 0)
        : "",
      trial ? options(row, trial) : origin(row),
    ]),
  );
  return rows.length > 0 && h("tbody", { key: title }, h("tr", {}, cells("th", headings)), lines);
}

// The last column says where a live figure is from. A trial has room there for the windage.
function weightRows(rows, trial) {
  const columns = trial ? WEIGHTS : WEIGHTS.slice(0, -1);
  const headings = ["Weights", ...columns.map(([label]) => label), !trial && "From"].filter(
    Boolean,
  );
  const lines = rows.map((row) =>
    line(row, [
      trial && row.item.id && row.kind !== "ice"
        ? entry(row, trial, ["name", "name"], null)
        : row.name,
      ...columns.map((column) => entry(row, trial, column)),
      ...(trial ? [] : [origin(row)]),
    ]),
  );
  return (
    rows.length > 0 && h("tbody", { key: "Weights" }, h("tr", {}, cells("th", headings)), lines)
  );
}

export function itemTable({ items, verdict }, trial, above) {
  if (!items) return h("p.dim", {}, "No data.");
  const ofKind = (...kinds) => items.filter((row) => kinds.includes(row.kind));
  return h(
    ".scroll",
    { tabindex: 0, key: "table" },
    above,
    h(
      "table.list.aboard",
      { key: trial ? "trial" : "live" },
      unitRows(ofKind("unit"), trial),
      spaceRows("Holds", "m³/t", ofKind("hold"), trial),
      spaceRows("Tanks", "t/m³", ofKind("tank"), trial),
      weightRows(ofKind("weight", "ice"), trial),
    ),
    remarksOf(verdict),
  );
}
