// A view on paper. Its first page stands alone: the ship, the figures, the verdict with
// every reason, and the signatures.

import { h } from "../dom.js";
import { clock, fixed, known, sentence, side, size, withUnit } from "../format.js";
import { rows } from "../widgets.js";
import { ballastOnPaper } from "./ballast.js";
import { greatestRows } from "./levers.js";
import { roomOnPaper } from "./room.js";
import { weightTable } from "./sheet-weights.js";

const PLACES = { m: 3, "m·rad": 4, "°": 1, "%": 0, t: 1, "": 2 };
const OUTCOMES = { failed: "FAILS", not_judged: "Not judged", met: "Met" };
const MODES = { simulation: "SIMULATION", replay: "REPLAY" };
const MARKS = { draft_fwd_m: "forward", draft_mid_m: "midship", draft_aft_m: "aft" };
// The letters in a line, and the lines of reasons that a page holds in ordinary and in small type.
const [LINE, ROOMY, TIGHT] = [110, 22, 36];

let shipName = "Ship not known"; // kept, because a page without contact is given no state
let heading = "";

// A browser that cannot print in the margins puts the page's title there, with its own numbers.
const screenTitle = document.title;
addEventListener("beforeprint", () => {
  if (document.querySelector(".sheet")) document.title = heading;
});
addEventListener("afterprint", () => (document.title = screenTitle));

// print.css repeats these in the margin of every page.
function setMargins(words) {
  for (const [name, text] of Object.entries(words)) {
    const { style } = document.documentElement;
    const quoted = `"${CSS.escape(text)}"`;
    if (style.getPropertyValue(name) !== quoted) style.setProperty(name, quoted);
  }
}

function floating(shown) {
  const { trim_m: trim, over_load_line_m: over, docked } = shown;
  const end = size(trim) >= 0.005 ? ` by the ${trim > 0 ? "stern" : "head"}` : "";
  return [
    ["Displacement", withUnit(shown.displacement_t, 1, "t")],
    docked
      ? [`On the blocks: ${docked.name}`, withUnit(docked.load_on_blocks_t, 1, "t")]
      : ["Deadweight", withUnit(shown.deadweight_t, 1, "t")],
    ["Water density", withUnit(shown.water_density_t_m3, 3, "t/m³")],
    ["Draft forward", withUnit(shown.draft_fwd_m, 2, "m")],
    ["Draft aft", withUnit(shown.draft_aft_m, 2, "m")],
    ...Object.entries(shown.marks ?? {}).map(([key, draft]) => [
      `At the ${MARKS[key]} marks`,
      withUnit(draft, 2, "m"),
    ]),
    ["Trim", withUnit(size(trim), 2, "m") + end],
    known(over) && [
      "Load line",
      `${withUnit(size(over), 2, "m")} ${over > 0 ? "under" : "above"} water`,
      { class: shown.overloaded && "fails" },
    ],
  ];
}

function stability(shown) {
  const heel = shown.list_deg ?? shown.loll_deg;
  const towards = { P: " to port", S: " to starboard" }[side(heel)] ?? "";
  return [
    ["KG", withUnit(shown.kg_m, 3, "m")],
    ["Free-surface moment", withUnit(shown.free_surface_moment_tm, 0, "t·m")],
    ["KG, fluid", withUnit(shown.kg_fluid_m, 3, "m")],
    known(shown.greatest_kg_m) && ["Greatest allowed KG", withUnit(shown.greatest_kg_m, 3, "m")],
    ...greatestRows(shown, 1),
    ["GM, fluid", withUnit(shown.gm_m, 3, "m")],
    [known(shown.loll_deg) ? "Angle of loll" : "List", withUnit(size(heel), 1, "°") + towards],
    strength(shown, "shear", "shear_kN", "kN"),
    strength(shown, "bending", "bending_kNm", "kN·m"),
  ];
}

function strength({ strength: curves, criteria }, kind, key, unit) {
  if (!curves) return false;
  const peak = curves.peaks.sea?.[kind];
  const figure = peak
    ? `${fixed(peak.percent, 0)} % of the limit at sea`
    : withUnit(Math.max(...curves[key].map(Math.abs)), 0, unit);
  return [`Greatest ${kind}`, figure, { class: criteria?.[kind]?.passed === false && "fails" }];
}

function reasonsOf(verdict) {
  const rules = (list) =>
    verdict[list].map(({ label, reason }) => [
      OUTCOMES[list],
      reason ? `${label} (${reason})` : label,
    ]);
  return [
    ...rules("failed"),
    ...rules("not_judged"),
    ...verdict.doubted.map((doubt) => ["Doubtful", doubt]),
    ...verdict.notes.map((note) => ["Note", note]),
  ];
}

// `longer` is how many more lines its figures take than a condition's.
function signed(verdict, named, { governs, who, longer = 0 }) {
  const reasons = reasonsOf(verdict);
  const linesOf = ([, words]) => Math.ceil((words.length + 12) / LINE);
  const lines = reasons.reduce((sum, reason) => sum + linesOf(reason), longer);
  const headline = h("p.headline", { class: verdict.result !== "met" && "bad" }, verdict.headline);
  return [
    headline,
    h(
      ".reasons",
      { class: lines > TIGHT ? "run-in" : lines > ROOMY && "tight" },
      reasons.map(([kind, words]) => h("p", {}, h("b", {}, `${kind}: `), sentence(words), " ")),
    ),
    // If no page can hold all the reasons, this still says what is signed for.
    h(
      ".signing",
      {},
      lines > TIGHT && [h("p", {}, `${named}. There are ${reasons.length} remarks.`), headline],
      h("p", {}, governs),
      h(
        "p.signatures",
        {},
        [...who, "Place and date"].map((words) => h("span", {}, words)),
      ),
    ),
  ];
}

// Every rule of the verdict, so that one with no row among the criteria cannot be missed.
function ruleTable({ verdict, criteria = {} }) {
  const lines = Object.entries(OUTCOMES).flatMap(([list, outcome]) =>
    verdict[list].map(({ key, label, reason }) => {
      const { value, limit, unit } = criteria[key] ?? {};
      const figures =
        key in criteria
          ? [value, limit].map((each) => h("td", {}, withUnit(each, PLACES[unit], unit)))
          : h("td.words", { colspan: 2 }, reason);
      return h(
        "tr",
        { class: list === "failed" && "fails" },
        h("td", {}, label),
        figures,
        h("td", {}, outcome),
      );
    }),
  );
  const headings = ["Criterion", "Value", "Limit", "Result"].map((words) => h("th", {}, words));
  return h("table.ruled", {}, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, lines));
}

const nothingToSign = (why) => [
  h("p.headline.bad", {}, "NOT JUDGED."),
  h("p", {}, `${why} There is nothing to sign.`),
];

const ofCondition = (shown) => ({
  figures: shown.verdict && h(".particulars", {}, rows(floating(shown)), rows(stability(shown))),
  annex: [
    shown.verdict && ballastOnPaper(shown.ballast),
    shown.verdict && ruleTable(shown),
    shown.items && weightTable(shown),
    shown.verdict && roomOnPaper(shown.how_many_more),
  ],
  governs: "The ship's approved stability booklet and loading manual govern.",
  who: ["Chief officer", "Master"],
  whyNot: "The watch has given no result for this condition.",
});

// Unless it is given its `own` parts, it is of a loading condition.
export function sheet(title, state, shown, own) {
  shipName = state.ship?.name ?? shipName;
  const inContact = Boolean(state.time);
  const when = inContact ? `${state.time.slice(0, 10)} ${clock(state.time)} UTC` : "";
  const marks = [
    title.startsWith("TRIAL") && "TRIAL, not live",
    MODES[state.mode],
    !inContact && "NO CONTACT",
  ].filter(Boolean);
  const named = `${shipName}: ${title}`;
  heading = [named, MODES[state.mode]].filter(Boolean).join(", ");
  setMargins({ "--sheet-name": named, "--sheet-mark": marks.join(" · "), "--sheet-time": when });
  const { verdict } = inContact ? shown : {};
  const parts = own ?? ofCondition(inContact ? shown : {});
  const why = inContact ? parts.whyNot : "The display has no contact with the watch.";
  return h(
    "section.sheet",
    {},
    h(
      ".signed",
      {},
      h("h2", {}, named),
      h("p.when", {}, when && h("span", {}, when), h("b", {}, marks.join(" · "))),
      verdict ? [parts.figures, signed(verdict, named, parts)] : nothingToSign(why),
    ),
    parts.annex,
  );
}
