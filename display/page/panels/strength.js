// Still-water shear and bending along her, between her limits.

import { axes } from "../chart.js";
import { withUnit } from "../format.js";
import { caption, drawing, noData } from "../widgets.js";

const [WIDTH, HEIGHT] = [250, 126];
const CURVES = {
  shear: ["Shear, MN", "shear_kN", "shear_min_kN", "shear_max_kN"],
  bending: ["Bending, MN·m; hogging up", "bending_kNm", "sagging_kNm", "hogging_kNm"],
};

export function strengthCurve(strength, kind) {
  const [title, key, ...bounds] = CURVES[kind];
  if (!strength) return drawing(WIDTH, HEIGHT, title, noData(WIDTH, HEIGHT));
  const { x_m: x, limits, peaks } = strength;
  const values = strength[key].map((value) => value / 1000);
  const lines = Object.entries(limits).flatMap(([service, points]) =>
    bounds.map((bound) => {
      const all = [{ ...points[0], x_m: x[0] }, ...points, { ...points.at(-1), x_m: x.at(-1) }];
      const along = all.map((point) => Math.min(Math.max(point.x_m, x[0]), x.at(-1)));
      return [service === "sea" ? "solid" : "dashed", along, all.map((p) => p[bound] / 1000)];
    }),
  );
  const top =
    1.05 * Math.max(0.01, ...[values, ...lines.map((each) => each[2])].flat().map(Math.abs));
  const plot = axes(WIDTH, HEIGHT, [x[0], x.at(-1)], [-top, top], { top: 14, margin: 36 });
  const share = peaks.sea?.[kind].percent;
  return drawing(
    WIDTH,
    HEIGHT,
    title,
    plot.grid,
    caption(plot.left, 9, title, "start"),
    peaks.sea &&
      caption(
        plot.right,
        9,
        `${withUnit(share, 0, "%")} at sea`,
        "end",
        share > 100 ? ".over" : ".strong",
      ),
    lines.map((each) => plot.curve(...each)),
    plot.curve("curve", x, values),
  );
}
