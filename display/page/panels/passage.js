// The Passage view: the route, the water along it, the tidal windows, and the legs to edit.

import { button, h } from "../dom.js";
import { age, day, fixed, known, sentence, withUnit } from "../format.js";
import { anyUnentered } from "../leg-edits.js";
import { judged, panel, readout, rows } from "../widgets.js";
import { legTable } from "./legs.js";
import { routeChart, routeProfile, windowChart } from "./route.js";

const MOST_WINDOWS = 2;
const LEAST_FUEL = [["Least fuel", "passage_speeds"]];
const NOT_ENTERED = { status: "unknown", reasons: ["a figure in the table is not entered"] };

const when = (iso) => `${day(iso)} ${iso.slice(11, 16)}`;
const edge = (cause, beyond) =>
  ({
    search: ` or ${beyond}`,
    tide_data: " (no tide beyond)",
    forecast: " (no forecast beyond)",
  })[cause];
const during = ([from, to], [opens, closes]) =>
  [
    when(from),
    edge(opens, "earlier"),
    " – ",
    day(from) === day(to) ? to.slice(11, 16) : when(to),
    edge(closes, "later"),
  ].join("");

function figures({ passage: now = {}, charted_depth: depth = {} }) {
  const { shoal, quality, least_spare_m: spare } = now;
  const over = known(depth.sounded_m) ? depth.sounded_m - depth.predicted_m : null;
  return h(
    ".figures",
    {},
    shoal
      ? readout(
          `Leg ${shoal.leg}, in ${age(shoal.time_s)}`,
          shoal.safe_speed_kn,
          1,
          "kn clears it",
          {
            trouble: true,
            text: shoal.safe_speed_kn ? undefined : "Stop",
          },
        )
      : readout("To spare, next hour", spare, spare > 20 ? 0 : 2, "m", {
          quality,
          trouble: spare < 0,
        }),
    rows([
      ["Tide", withUnit(now.tide_m, 2, "m")],
      ["Sounded − plan", withUnit(over, 1, "m"), { class: -over > depth.allowed_m && "fails" }],
      now.wave_source && [`Waves, ${now.wave_source}`, withUnit(now.wave_allowance_m, 2, "m")],
      ["Planned speed", withUnit(now.planned_speed_kn, 1, "kn")],
      ["To go", withUnit(now.to_go_nm, 1, "nm")],
    ]),
  );
}

function windows(plan) {
  const hasDraft = known(plan.greatest_draft_m);
  const needs = plan.legs.some((leg) => leg.sea)
    ? "a depth, a tide and a known wave allowance"
    : "a depth and a tide";
  if (!hasDraft && !plan.search?.spare_m.some(known))
    return h("p.dim", {}, `None can be given until every leg has ${needs}.`);
  const draft = Math.floor(100 * plan.greatest_draft_m) / 100;
  // The search starts at midnight, so some may have closed already.
  const coming = plan.windows
    .map((ends, i) => [ends, plan.window_edges[i]])
    .filter(([[, to]]) => to.slice(0, 16) >= plan.departure.slice(0, 16));
  return [
    windowChart(plan),
    rows([
      ...coming.slice(0, MOST_WINDOWS).map((window) => ["Leave", during(...window)]),
      !coming.length && ["Leave", `at no time up to ${when(plan.search.to)}`, { class: "fails" }],
      hasDraft
        ? ["Most draft", `${withUnit(draft, 2, "m")}, ${when(plan.greatest_draft_departure)}`]
        : ["Most draft", "none", { class: "fails" }],
    ]),
  ];
}

// The legs stay while the plan cannot be had, so that typing into them is not cut off.
function plansOf(state, page) {
  const now = state.passage ?? {};
  const fresh = now.name && page.passage?.ok ? page.passage : null;
  const last = page.lost ? page.hadPassage : page.plan?.name === now.name;
  return { now, fresh, any: fresh ?? (last ? page.plan : null) };
}

function aheadPanel(state, page) {
  const { now, fresh, any } = plansOf(state, page);
  const load = ["Load", "passage_load"];
  const end = button("End", "form", { "data-form": "passage_end", "data-given": "end" });
  const head = {
    name: any ? "ahead" : "ahead.empty",
    status: now.status ?? "unknown",
    reasons: now.reasons,
    notes: [now.name, now.leg && `leg ${now.leg}`],
    form: now.name ? [load, ["Tide", "tide"], ["Time, weather", "passage"]] : [load],
    actions: now.name && end,
  };
  if (any)
    return panel("Ahead", head, figures(state), fresh ? routeProfile(fresh, now) : noData(page));
  const none = state.mode && !now.name && h("p.dim", {}, "No passage is loaded.");
  return panel("Passage", head, none || noData(page));
}

const noData = ({ passage }) =>
  h("p.dim", {}, sentence(passage?.error?.replace(/^passage: /, "")) ?? "No data.");

function routePanel(state, page) {
  const { now, fresh, any } = plansOf(state, page);
  const head = { name: "route", notes: [fresh && withUnit(fresh.length_nm, 1, "nm")] };
  return any && panel("Route", head, fresh ? routeChart(fresh, now) : noData({}));
}

function legPanel(state, page) {
  const { now, fresh, any } = plansOf(state, page);
  const [tide] = fresh?.tides ?? [];
  const head = fresh && {
    ...(anyUnentered() && !fresh.verdict.failed.length ? NOT_ENTERED : judged(fresh.verdict)),
    notes: [
      `arrival ${when(fresh.arrival)} UTC`,
      `draft ${fixed(fresh.draft_m)} m`,
      tide && `${fresh.datum ?? sentence(tide.kind)}, weather ${fixed(tide.weather_m)} m`,
    ],
  };
  return (
    any &&
    panel(
      "Legs",
      { name: "legs", status: "unknown", ...head, form: any.fuel ? LEAST_FUEL : [] },
      legTable(any, now, !page.isReplay, Boolean(fresh)),
    )
  );
}

function windowPanel(state, page) {
  const { fresh, any } = plansOf(state, page);
  const head = { name: "windows", notes: ["metres to spare; UTC"] };
  return any && panel("Windows", head, fresh ? windows(fresh) : noData({}));
}

export const PASSAGE_PANELS = [aheadPanel, routePanel, legPanel, windowPanel];
