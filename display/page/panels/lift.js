// A dock's lift against its plan: the stage, the time to go, and each tank.

import { h } from "../dom.js";
import { age, BLANK, fixed, known, sentence } from "../format.js";
import { judged, panel, readout } from "../widgets.js";

const STAGES = ["afloat", "landing", "keel dry", "pontoon deck awash", "lifted"];
const HEADINGS = ["Tank", "Level, m", "Plan, m", "Off by, m", "State", "Source", "Age"];

const signed = (value) => (value > 0 ? "+" : "") + fixed(value);

function doing(lift) {
  if (!lift.under_way) return STAGES.includes(lift.stage) ? "no lift under way" : lift.stage;
  const what = lift.direction ?? "lift under way";
  return lift.paused ? `${what}, paused` : what;
}

const stages = (lift) =>
  h(
    "ol.stages",
    { "aria-label": "Stage" },
    STAGES.map((stage) =>
      h("li", { "aria-current": stage === lift.stage && "step" }, sentence(stage)),
    ),
  );

function figures(lift) {
  const minutes = known(lift.to_go_s) ? lift.to_go_s / 60 : null;
  return h(
    ".figures",
    {},
    readout("Pumping to go", minutes, 0, "min"),
    readout("Weighed on blocks", lift.weighed_t, 0, "t", { trouble: lift.weight_differs }),
    readout("Expected now", lift.expected_t, 0, "t"),
  );
}

const verdictOf = (plan) =>
  plan.verdict ? judged(plan.verdict) : { status: "unknown", reasons: plan.reasons };

export function planPanel({ lift = {}, lift_plan: plan = {}, entries }) {
  return panel(
    "Lift plan",
    {
      name: "lift-plan",
      ...verdictOf(plan),
      notes: [entries?.dock?.ship?.name, plan.verdict?.headline],
      form: [["Docked ship", "dock"]],
    },
    h(".progress", {}, stages(lift), h("p.doing", {}, sentence(doing(lift)) ?? "Stage unknown")),
    lift.note && h("p.lift-note", {}, sentence(lift.note)),
    figures(lift),
  );
}

const classOf = (tank) => tank.status.replace(" ", "-");

const cell = (tank) =>
  h(
    "li",
    { key: tank.id, class: classOf(tank), title: `${tank.name}: ${tank.status}` },
    h("span.id", {}, tank.id),
    h("span.state", {}, tank.status === "unknown" ? "?" : signed(tank.difference_m)),
  );

// The same in one row, for the overview.
export function glancePanel({ lift, lift_plan: plan = {}, entries }) {
  if (!lift || !entries?.dock?.ship) return null;
  const stage = STAGES.includes(lift.stage) && `Stage: ${lift.stage}`;
  const toGo = known(lift.to_go_s) && `${fixed(lift.to_go_s / 60, 0)} min of pumping to go`;
  const words = [stage, doing(lift) ?? "stage unknown", toGo, lift.note]
    .filter(Boolean)
    .join(" · ");
  return panel(
    "Lift plan",
    { name: "lift-glance", ...verdictOf(plan), notes: ["Each tank's level against the plan, m"] },
    h("p.doing", {}, sentence(words)),
    h("ul.cells", {}, (lift.tanks ?? []).map(cell)),
  );
}

const row = (tank) =>
  h(
    "tr",
    { key: tank.id, class: classOf(tank), "data-tank": tank.id },
    h("th", { title: tank.name }, tank.id),
    h("td", {}, fixed(tank.level_m)),
    h("td", {}, fixed(tank.planned_m)),
    h("td", {}, signed(tank.difference_m)),
    h("td", {}, h("span.state", {}, sentence(tank.status))),
    h("td.source", { title: tank.source }, tank.source ?? BLANK),
    h("td", {}, age(tank.age_s)),
  );

const table = (tanks) =>
  h(
    "table.against",
    {},
    h(
      "tr",
      {},
      HEADINGS.map((words) => h("th", {}, words)),
    ),
    tanks.map(row),
  );

export function tankPanel({ lift = {} }) {
  const tanks = lift.tanks ?? [];
  const half = Math.ceil(tanks.length / 2);
  const off = tanks.filter((tank) => tank.status === "off plan").map((tank) => tank.id);
  const said = off.length ? [`off plan: ${off.join(", ")}`] : [];
  return panel(
    "Tanks",
    {
      name: "lift-tanks",
      notes: ["Levels are corrected for trim and heel"],
      reasons: [...said, ...(lift.reasons ?? [])],
    },
    h(
      ".scroll",
      {},
      [tanks.slice(0, half), tanks.slice(half)].filter((some) => some.length).map(table),
    ),
  );
}
