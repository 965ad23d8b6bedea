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

export function planPanel({ lift = {}, lift_plan: plan = {} }) {
  const { status, reasons } = plan.verdict
    ? judged(plan.verdict)
    : { status: "unknown", reasons: plan.reasons };
  return panel(
    "Lift plan",
    { name: "lift-plan", status, reasons, notes: [plan.verdict?.headline] },
    h(".progress", {}, stages(lift), h("p.doing", {}, sentence(doing(lift)) ?? "Stage unknown")),
    figures(lift),
  );
}

const row = (tank) =>
  h(
    "tr",
    { key: tank.id, class: tank.status.replace(" ", "-"), "data-tank": tank.id },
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
    { name: "lift-tanks", reasons: [...said, ...(lift.reasons ?? [])] },
    h(".scroll", {}, [tanks.slice(0, half), tanks.slice(half)].map(table)),
  );
}
