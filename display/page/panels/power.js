import { h } from "../dom.js";
import { age, known, withUnit } from "../format.js";
import { panel, readout, rows } from "../widgets.js";

export function draftReadouts({ floating: f = {} }) {
  const held = known(f.held_for_s) ? `held ${age(f.held_for_s)}` : f.source;
  const trim = f.trim_m < -0.005 ? "Trim by head" : "Trim by stern";
  const marks = { quality: f.quality };
  return [
    readout(held ? `Draft, ${held}` : "Draft", f.draft_m, 2, "m", marks),
    readout(trim, known(f.trim_m) ? Math.abs(f.trim_m) : null, 2, "m", marks),
    readout("Displacement", f.displacement_t, 0, "t", marks),
  ];
}

export function strip(state) {
  const [speed, r] = [state.speed ?? {}, state.resistance ?? {}];
  const marks = { quality: r.quality };
  return h(
    "section.panel.strip",
    {},
    readout("Speed", speed.speed_kn, 1, "kn", { quality: speed.quality }),
    readout(
      r.method ? `Resistance, ${r.method.split(",")[0]}` : "Resistance",
      r.resistance_kN,
      0,
      "kN",
      marks,
    ),
    readout("Effective power", r.effective_power_kW, 0, "kW", marks),
    known(r.fuel_t_per_day) && readout("Fuel a day", r.fuel_t_per_day, 1, "t", marks),
    draftReadouts(state),
  );
}

export function resistancePanel(state) {
  const r = state.resistance ?? {};
  const part = (value) =>
    known(value) || !r.method ? withUnit(value, 0, "kN") : h("span.dim", {}, "not known");
  return panel(
    "Resistance",
    { name: "facts", notes: [r.method], reasons: r.reasons },
    rows([
      ["Calm water", part(r.calm_water_kN)],
      ["Shallow water", part(r.shallow_water_kN)],
      ["Wind", part(r.wind_kN)],
      ["Waves", part(r.waves_kN)],
      ["Total", part(r.resistance_kN), { class: "total" }],
    ]),
    rows([
      ["Acceleration", withUnit(state.speed?.acceleration_kn_min, 1, "kn/min")],
      ["Effective power", withUnit(r.effective_power_kW, 0, "kW")],
      ["Brake power", withUnit(r.brake_power_kW, 0, "kW")],
      ["Fuel a day", withUnit(r.fuel_t_per_day, 1, "t")],
      ["Fuel a mile", withUnit(r.fuel_kg_per_mile, 0, "kg")],
    ]),
  );
}
