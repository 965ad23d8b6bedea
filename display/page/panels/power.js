import { h } from "../dom.js";
import { age, fixed, known, sentence, withUnit } from "../format.js";
import { panel, readout, rows } from "../widgets.js";

// Whether the ship file lists engines or has a learnt curve.
export const hasOwnPower = (state) => Boolean(state.propulsion) || state.power?.source === "learnt";

// A range is no more exact than two or three figures.
export function span(ends, unit) {
  if (!ends) return withUnit(null);
  const places = 2 - Math.floor(Math.log10(Math.max(ends[1], 1)));
  const [least, most] = ends.map((end) => Math.round(end * 10 ** places) / 10 ** places);
  const shown = Math.min(Math.max(places, 0), 2);
  return `${fixed(least, shown)} to ${withUnit(most, shown, unit)}`;
}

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

function powerReadouts({ resistance: r = {}, power: p = {} }) {
  if (p.source === "learnt") {
    const [expected, marks] = [p.expected ?? {}, { quality: p.quality }];
    return [
      expected.power_kW !== null && readout("Expected power", expected.power_kW, 0, "kW", marks),
      known(expected.fuel_t_day) && readout("Expected fuel", expected.fuel_t_day, 1, "t/day", marks),
    ];
  }
  const marks = { quality: r.quality };
  return [
    readout("Effective power, rough", r.effective_power_kW, 0, "kW", marks),
    known(r.fuel_t_per_day) && readout("Fuel a day, rough", r.fuel_t_per_day, 1, "t", marks),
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
    powerReadouts(state),
    draftReadouts(state),
  );
}

export function resistancePanel(state) {
  const [r, p] = [state.resistance ?? {}, state.power ?? {}];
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
      hasOwnPower(state) && ["Acceleration", withUnit(state.speed?.acceleration_kn_min, 1, "kn/min")],
    ]),
    !hasOwnPower(state) &&
      h(
        "div",
        {},
        rows([
          ["Acceleration", withUnit(state.speed?.acceleration_kn_min, 1, "kn/min")],
          ["Effective power", span(p.effective_range_kW, "kW")],
          ["Brake power", span(p.expected?.power_range_kW, "kW")],
          ["Fuel a day", span(p.expected?.fuel_range_t_day, "t")],
          ["Fuel a mile, rough", withUnit(r.fuel_kg_per_mile, 0, "kg")],
        ]),
        p.source_text && h(".remarks", {}, h("p", {}, `${sentence(p.source_text)}.`)),
      ),
  );
}
