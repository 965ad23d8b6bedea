import { axes } from "../chart.js";
import { h } from "../dom.js";
import { fixed, known, sentence, side, size } from "../format.js";
import { caption, drawing, fitting, line, noData, panel, path, readout } from "../widgets.js";
import { confirmButton } from "./doubts.js";
import { draftReadouts } from "./power.js";
import { section } from "./section.js";
import { loadingNote } from "./stability.js";

function docked(state) {
  const [ship, d] = [state.entries?.dock?.ship, state.dock];
  return (at) => {
    if (!ship || !known(d.block_top_m)) return [];
    const keel = Math.max(d.block_top_m, state.floating.draft_m - ship.draft_m);
    const [half, top] = [ship.breadth_m / 2, keel + Math.max(1.4 * ship.kg_m, 1.3 * ship.draft_m)];
    const outline = [
      [-half, top],
      [-half, keel + 0.2 * half],
      [-0.8 * half, keel],
      [0.8 * half, keel],
      [half, keel + 0.2 * half],
      [half, top],
    ];
    return [
      [-0.6, 0, 0.6].map((share) =>
        line("block", ...at(share * half, d.pontoon_depth_m), ...at(share * half, d.block_top_m)),
      ),
      h("path.hull", { d: `${path(outline.map((point) => at(...point)))}z` }),
    ];
  };
}

function corners(d, width = 200, height = 180) {
  const places = [
    [30, 40],
    [170, 40],
    [30, 146],
    [170, 146],
  ];
  return drawing(
    width,
    height,
    "Corner drafts",
    h("rect.hull", { x: 64, y: 22, width: 72, height: 136 }),
    caption(100, 14, "FORWARD"),
    caption(100, 93, "drafts, m"),
    places.map(([x, y], i) =>
      caption(x, y, fixed(d.corners_m?.[i]), "middle", d.corners_m ? ".large" : ".nodata"),
    ),
  );
}

// GM may be ten times greater with the pontoon dry, so the scale is set by the least.
function gmAgainstDraft(d, draft, width = fitting(540), height = 190) {
  if (!d.plan?.draft_m.length)
    return drawing(width, height, "GM against draft", noData(width, height));
  const { draft_m: drafts, gm_m: gms, least_gm_m: least } = d.plan;
  const submerged = gms.filter((_, i) => drafts[i] > d.pontoon_depth_m);
  const top = 1.3 * Math.max(...submerged, 2 * d.gm_limit_m);
  const plot = axes(width, height, [drafts[0], drafts.at(-1)], [Math.min(0, least), top], {
    xUnit: " m",
    top: 18,
  });
  const [from, to] = [plot.x(d.pontoon_depth_m), plot.x(d.block_top_m)];
  return drawing(
    width,
    height,
    "GM against draft",
    h("rect.reserve", { x: from, y: plot.top, width: to - from, height: plot.bottom - plot.top }),
    plot.grid,
    caption(2, 10, "GM, m", "start"),
    caption((from + to) / 2, 12, "critical phase"),
    caption((plot.left + from) / 2, plot.top + 22, "off the scale"),
    line("dashed", plot.left, plot.y(d.gm_limit_m), plot.right, plot.y(d.gm_limit_m)),
    caption(plot.right - 2, plot.y(d.gm_limit_m) + 11, "limit", "end"),
    plot.curve(
      "curve",
      drafts,
      gms.map((gm, i) => (gm > top && !(gms[i + 1] <= top) ? null : gm)),
    ),
    known(d.gm_m) &&
      h("circle.now", { cx: plot.x(Math.max(draft, drafts[0])), cy: plot.y(d.gm_m), r: 4.5 }),
  );
}

export function dockPanels(state) {
  const d = state.dock ?? {};
  const { quality } = d;
  const working = state.entries?.dock?.working;
  return [
    panel(
      "Dock",
      {
        name: "dock",
        status: state.status?.stability ?? "unknown",
        notJudged: state.not_judged?.stability,
        reasons: d.reasons,
        notes: [state.entries?.dock?.ship?.name, loadingNote(state)],
        actions: confirmButton(state, "dock", d.reasons),
        form: [
          ["Docked ship", "dock"],
          [state.condition ? "Type KG" : "Loading", "loading"],
        ],
      },
      h(
        ".figures",
        {},
        readout("Heel", size(d.heel_deg), 2, `° ${side(d.heel_deg)}`, {
          big: true,
          quality: quality === "missing" ? "doubtful" : quality,
          trouble: size(d.heel_deg) >= d.heel_limit_deg,
        }),
        readout("Wing freeboard", d.freeboard_m, 2, "m", {
          quality,
          trouble: d.freeboard_m < d.freeboard_limit_m,
        }),
        readout("Pontoon freeboard", d.pontoon_freeboard_m, 2, "m", {
          quality,
          trouble: working && d.pontoon_freeboard_m < d.pontoon_freeboard_limit_m,
        }),
      ),
      section(state, d.heel_deg, fitting(360), 180, docked(state), 3),
      corners(d),
    ),
    panel(
      "Lift",
      { name: "lift", notes: [sentence(d.phase)] },
      h(
        ".figures",
        {},
        readout("GM", d.gm_m, d.gm_m >= 10 ? 1 : 2, "m", {
          big: true,
          quality,
          trouble: d.gm_m < d.gm_limit_m,
        }),
        readout("Least in the lift", d.plan?.least_gm_m, 2, "m", {
          quality,
          trouble: d.plan?.least_gm_m < d.gm_limit_m,
        }),
        readout("On the blocks", d.load_on_blocks_t, 0, "t", { quality }),
      ),
      gmAgainstDraft(d, state.floating?.draft_m),
    ),
    h(
      "section.panel.strip",
      {},
      draftReadouts(state),
      known(d.ballast_t) && readout("Ballast", d.ballast_t, 0, "t", { quality }),
    ),
  ];
}
