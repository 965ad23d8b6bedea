// The Loading view: the live condition, or a trial that is marked apart from it.

import { button } from "../dom.js";
import { fixed, known, side, size, withUnit } from "../format.js";
import { currentTrial } from "../trial.js";
import { judged, panel, rows } from "../widgets.js";
import { curves, ship } from "./afloat.js";
import { confirmButton } from "./doubts.js";
import { itemTable } from "./items.js";
import { pumpingButtons } from "./pumping.js";
import { roomPanel } from "./room.js";
import { sheet } from "./sheet.js";
import { trialPanels } from "./trial.js";

function unexplained({
  mass_t: mass,
  x_m: x,
  y_m: y,
  trim_m: trim,
  heeling_moment_tm: moment,
} = {}) {
  const across = known(y) ? `, ${fixed(size(y), 1)} m ${side(y)}` : "";
  const end = trim > 0 ? "stern" : "head";
  return rows([
    ["Unexplained weight", known(mass) ? withUnit(mass, 0, "t") : "no draft gauges"],
    known(x)
      ? ["It lies", `${fixed(x, 0)} m from aft${across}`]
      : [
          "Unexplained trim",
          size(trim) >= 0.01 ? `${fixed(size(trim), 2)} m, ${end}` : withUnit(trim, 2, "m"),
        ],
    ["Unexplained heeling", `${withUnit(size(moment), 0, "t·m")} ${side(moment)}`],
  ]);
}

// The items are not in use, so they have no place on it.
function typedSheet(state) {
  const { name, water_density_t_m3 } = state.entries.loading;
  const shown = { water_density_t_m3, ...(state.stability ?? state.dock) };
  return sheet(`typed condition ${name ?? ""}`.trim(), state, shown);
}

function livePanels(state, live = {}) {
  const { in_use: inUse, reasons = [], quality } = state.condition ?? {};
  const said = [...reasons, ...(live.reasons ?? []), ...(live.watch_doubts ?? [])];
  const title = `live condition ${live.name ?? ""}`.trim();
  return [
    panel(
      "Live condition",
      {
        name: "arrangement",
        status: inUse ? state.status.stability : "unknown",
        notJudged: state.not_judged?.stability,
        reasons: [...(live.verdict?.failed.length ? judged(live.verdict).reasons : []), ...said],
        notes: [live.name, "worked out from the items"],
        actions: [
          confirmButton(state, "tanks", said) || confirmButton(state, "loading", said),
          inUse === false &&
            button("Use these items", "form", { "data-form": "condition", "data-given": "use" }),
          pumpingButtons(state),
          live.has_ballast && button("Find ballast", "ballast"),
          button("Edit or try", "trial"),
          button("Print", "print", { disabled: !live.verdict }),
        ],
      },
      ship(live, quality),
    ),
    panel("Aboard", { name: "items" }, itemTable(live)),
    roomPanel(live.how_many_more),
    panel("Strength", { name: "girder" }, curves(live), unexplained(state.condition?.unexplained)),
    inUse === false ? typedSheet(state) : sheet(title, state, live),
  ];
}

export function loadingPanels(state, page) {
  const trial = currentTrial();
  return trial
    ? trialPanels(state, trial, page.lost)
    : livePanels(state, page.condition ?? undefined);
}
