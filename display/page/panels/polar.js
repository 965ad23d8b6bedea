import { h } from "../dom.js";
import { age, fixed, known, sentence } from "../format.js";
import { caption, drawing, line, panel, path } from "../widgets.js";
import { cells, legend, rollMap, tankSwitch, touchedCell, touchedFigures } from "./roll-map.js";

const [WIDTH, HEIGHT, RADIUS] = [290, 400, 118];
const LEGEND = 20; // more height, for the colours of the expected roll
const CENTRE = [WIDTH / 2, 160];
// Each zone has its own hatching as well as its colour.
const ZONES = {
  synchronous: ["Resonant roll", "M0 3h6"],
  parametric: ["Parametric roll", "M3 0v6"],
  surf_riding: ["Surf-riding", "M0 3h6M3 0v6"],
  high_waves: ["High wave groups", "M2 3h2"],
};

// Each is a course, and the speeds between which it lies in the zone.
function bandsOf({ polar, heading_deg: heading, wave_angle_deg: angle }, name) {
  if (polar.by_course) return polar.by_course[name] ?? [];
  const waves = (heading ?? 0) + angle;
  return polar.bands[name].flatMap(([off, ...speeds]) => [
    [waves - off, ...speeds],
    [waves + off, ...speeds],
  ]);
}

const apart = (one, other) => Math.abs(((((one - other) % 360) + 540) % 360) - 180);

const zonesAt = (sea) => (course, knots) =>
  Object.entries(ZONES)
    .filter(([name]) =>
      bandsOf(sea, name).some(
        ([bearing, low, high]) => apart(bearing, course) <= 2.5 && low <= knots && knots <= high,
      ),
    )
    .map(([, [words]]) => words);

// North up where her heading is known, and head up otherwise. Speed grows outwards.
function diagram(sea, speed, map) {
  const { polar, wave_angle_deg: angle } = sea;
  const heading = sea.heading_deg ?? 0;
  const parts = sea.parts?.length ? sea.parts : [{ wave_angle_deg: angle }];
  const down = map ? LEGEND : 0;
  const at = (bearing, knots) => {
    const [radius, turn] = [(knots / polar.top_kn) * RADIUS, (bearing * Math.PI) / 180];
    return [CENTRE[0] + radius * Math.sin(turn), CENTRE[1] - radius * Math.cos(turn)];
  };
  const wedge = (bearing, low, high, wide = 5) => {
    const [left, right] = [bearing - wide / 2, bearing + wide / 2];
    return `${path([at(left, low), at(left, high), at(right, high), at(right, low)])}z`;
  };
  const zone = (name) =>
    bandsOf(sea, name)
      .map((band) => wedge(...band))
      .join("");
  const [top, step] = [polar.top_kn, polar.top_kn > 24 ? 10 : 5];
  const rings = Array.from({ length: Math.ceil(top / step) - 1 }, (_, i) => step * (i + 1));
  const [x, y] = at(heading, Math.max(speed ?? 0, 0));
  return [
    map && cells(map, wedge, top),
    Object.entries(ZONES).map(([name, [words, hatch]], i) => [
      h(
        "pattern",
        {
          id: name,
          width: 6,
          height: 6,
          patternUnits: "userSpaceOnUse",
          patternTransform: "rotate(45)",
        },
        h(`rect.zone.${name}`, { width: 6, height: 6 }),
        map && h("path.casing", { d: hatch }),
        h(`path.hatch.${name}`, { d: hatch }),
      ),
      bandsOf(sea, name).length > 0 && h("path.danger", { d: zone(name), fill: `url(#${name})` }),
      h("rect", {
        x: 20 + 140 * (i % 2),
        y: 330 + down + 22 * (i >> 1),
        width: 20,
        height: 13,
        fill: `url(#${name})`,
      }),
      caption(46 + 140 * (i % 2), 340 + down + 22 * (i >> 1), words, "start"),
    ]),
    [...rings, top].map((knots) =>
      h("circle.ring", { cx: CENTRE[0], cy: CENTRE[1], r: (knots / top) * RADIUS }),
    ),
    Array.from({ length: 12 }, (_, i) => [
      line("ring", ...at(30 * i, 0), ...at(30 * i, top)),
      caption(
        at(30 * i, 1.11 * top)[0],
        at(30 * i, 1.11 * top)[1] + 3,
        String(30 * i).padStart(3, "0"),
      ),
    ]),
    rings.map((knots) =>
      caption(CENTRE[0] + 2, at(0, knots)[1] - 2, `${knots} kn`, "start", ".halo"),
    ),
    parts.map(({ wave_angle_deg: off, height_m: height }) => {
      const waves = heading + off;
      const [across, along] = at(waves, 0.73 * top);
      return [
        h("path.arrow.waves", {
          d: `${path([at(waves - 3.5, top), at(waves, 0.84 * top), at(waves + 3.5, top)])}z`,
        }),
        parts.length > 1 && caption(across, along + 3, `${fixed(height, 1)} m`, "middle", ".halo"),
      ];
    }),
    map && [touchedCell(map, wedge, top), legend(map, 20, 311)],
    line("needle", ...CENTRE, x, y),
    h("circle.now", { cx: x, cy: y, r: 5 }),
    h("path.arrow", { d: `M25 ${376 + down}l5 12 5-12z` }),
    caption(46, 386 + down, "Waves come from", "start"),
    h("circle.now", { cx: 170, cy: 382 + down, r: 5 }),
    caption(186, 386 + down, "Own course and speed", "start"),
  ];
}

function inShort(parts) {
  const height = Math.hypot(...parts.map((part) => part.height_m));
  const more = parts.length > 1 ? `${parts.length} parts` : `${fixed(parts[0].period_s, 1)} s`;
  return `${fixed(height, 1)} m, ${more}`;
}

function lacking({ entries }) {
  if (!entries) return "Not known";
  return entries.sea_state ? "No heading or speed" : "No sea state is entered";
}

export function polarPanel(state) {
  const sea = state.seaway ?? {};
  const entered = state.entries?.sea_state;
  const placed = sea.polar && known(sea.wave_angle_deg);
  const map = placed ? rollMap(state.expected_roll) : null;
  const notes = entered
    ? [
        inShort(sea.parts?.length ? sea.parts : [entered]),
        `${state.forecast?.name ? "forecast, read" : "entered"} ${age(sea.sea_state_age_s)} ago`,
      ]
    : [];
  return panel(
    "Dangerous courses",
    { name: "polar", notes, reasons: sea.reasons },
    drawing(
      WIDTH,
      HEIGHT + (map ? LEGEND : 0),
      "Dangerous courses and speeds",
      placed
        ? diagram(sea, state.speed?.speed_kn, map)
        : caption(
            WIDTH / 2,
            170,
            lacking(state),
            "middle",
            ".strong",
          ),
    ),
    map && h("", {}, tankSwitch(map), touchedFigures(map, zonesAt(sea))),
    h(
      "p.ways",
      {},
      sea.ways_out?.length
        ? `${sentence(sea.ways_out.join(", or "))} to leave the zone.`
        : placed &&
            (sea.zones.length ? "No one change leaves the zone." : "The ship is outside every zone."),
    ),
  );
}
