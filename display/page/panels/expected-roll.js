// The expected roll beside the measured roll, and what a change would gain.

import { h } from "../dom.js";
import { BLANK, fixed, sentence, withUnit } from "../format.js";
import { panel, rows } from "../widgets.js";

// Tenths only where whole degrees would say nothing. The top is never rounded down.
export function band(ends) {
  if (!ends) return BLANK;
  const [low, high] = ends;
  if (high < 1) return "under 1°";
  return high < 5
    ? `${fixed(low, 1)}–${fixed(high, 1)}°`
    : `${Math.floor(low)}–${Math.ceil(high)}°`;
}

function figures({ significant_deg: significant, greatest_deg: greatest, measured, quality }) {
  const expected = (label, ends) =>
    h("span.band", { class: quality, "data-label": label }, band(ends));
  return rows([
    [
      "Amplitude",
      "Expected",
      measured ? `Measured, ${measured.minutes} min` : "Measured",
      { class: "heading" },
    ],
    [
      "Significant",
      expected("Significant", significant),
      withUnit(measured?.significant_deg, 1, "°"),
    ],
    [
      "Greatest in 20 min",
      expected("Greatest", greatest),
      withUnit(measured?.greatest_deg, 1, "°"),
    ],
  ]);
}

const changes = (advice) =>
  rows(
    [
      ["To roll less", "Significant", "Gain", { class: "heading" }],
      ...advice.map((each) => [
        sentence(each.text),
        band(each.significant_deg),
        `${each.less_percent} %`,
      ]),
    ],
    ".advice",
  );

export function expectedPanel({ expected_roll: roll }) {
  if (!roll) return null;
  const status = { doubtful: "doubtful", missing: "unknown" }[roll.quality];
  const remarks = [
    roll.raised && "The band is raised to the measured roll.",
    "The amplitude is not validated: use it to compare.",
  ];
  return panel(
    "Expected roll",
    { name: "expected", status, reasons: roll.reasons },
    h("", {}, figures(roll), h("p.caveat", {}, remarks.filter(Boolean).join(" "))),
    h(
      "",
      {},
      roll.advice?.length
        ? changes(roll.advice)
        : roll.no_advice && h("p", {}, `${sentence(roll.no_advice)}.`),
    ),
  );
}
