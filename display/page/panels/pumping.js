// The buttons that tell the watch of pumping, in the live condition and beside a plan's steps.

import { button } from "../dom.js";
import { age } from "../format.js";

export function pumpingButtons({ filling }) {
  const left = filling?.pumping_for_s;
  return [
    Object.keys(filling?.gained_m3 ?? {}).length > 0 &&
      button("Accept the levels", "confirm", { key: "filling", "data-subject": "filling" }),
    button(left ? `Pumping: ${age(left)} left` : "Pumping", "form", {
      "data-form": "pumping",
      "aria-pressed": String(Boolean(left)),
    }),
  ];
}
