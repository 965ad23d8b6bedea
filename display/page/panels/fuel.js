// The fuel of the passage and of its legs. Its doubts say nothing of safety, so they have no colour.

import { h } from "../dom.js";
import { fixed, known, sentence } from "../format.js";

const placesFor = (tonnes) => (tonnes >= 10 ? 1 : tonnes >= 0.1 ? 2 : 3);
const range = ([low, high], places) => `${fixed(low, places)} to ${fixed(high, places)} t`;

export function fuelCell({ fuel_t: fuel, fuel_range_t: ends, fuel_doubts: doubts }) {
  if (!known(fuel)) return h("td");
  const places = placesFor(fuel);
  return h("td", { title: [range(ends, places), ...doubts].join("; ") }, fixed(fuel, places));
}

export function fuelNote({ fuel, legs }) {
  if (!fuel) return false;
  const total = legs.reduce((sum, leg) => sum + leg.fuel_t, 0);
  const places = placesFor(total);
  const amount = `${fixed(total, places)} t (${range(fuel.range_t, places)})`;
  const said = [`Fuel for the whole passage: ${amount}, ${fuel.basis}`, ...fuel.doubts];
  return h("p.dim.fuel", { key: "fuel" }, `${said.map(sentence).join(". ")}.`);
}
