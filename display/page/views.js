// Each view, as the panels that it holds. Each is a function of the state and the page.

import { clearancePanel, squatPanel } from "./panels/clearance.js";
import { devicePanel } from "./panels/devices.js";
import { dockPanels } from "./panels/dock.js";
import { doubtPanel } from "./panels/doubts.js";
import { INCLINE_PANELS } from "./panels/incline.js";
import { glancePanel, planPanel, tankPanel } from "./panels/lift.js";
import { loadingPanels } from "./panels/loading.js";
import { PASSAGE_PANELS } from "./panels/passage.js";
import { polarPanel } from "./panels/polar.js";
import { powerPanel, powerTrends } from "./panels/measured-power.js";
import { resistancePanel, strip } from "./panels/power.js";
import { historyPanel, inputPanel } from "./panels/records.js";
import { timelinePanel } from "./panels/replay.js";
import { motionPanel, rollPanel } from "./panels/roll.js";
import { guidePanel, resultPanel, rollingPanel } from "./panels/roll-test.js";
import { soundingPanel } from "./panels/soundings.js";
import { conditionPanel, leverPanel, stabilityPanel } from "./panels/stability.js";
import { SURVEY_PANELS } from "./panels/survey.js";
import { trendPanel } from "./panels/trends.js";
import { workPanel } from "./panels/work.js";

const SPEED = ["Speed, kn", ["speed_kn"]];
const DRAFT = ["Draft, m", ["draft_m"]];
const LIST = ["List to starboard, °", ["list_deg"]];

const trends = (charts) => (_, page) => trendPanel(page, charts);
const workTrends = ({ work }, page) =>
  trendPanel(page, [work?.has_load_cell ? ["Load, t", ["line_load_t"]] : LIST]);
const timeline = (_, page) => page.timeline?.alerts && timelinePanel(page.timeline);

const byKgOrRolling = (state) => (state.roll_gm?.with_no_kg ? rollingPanel : stabilityPanel)(state);

const COMMON = {
  history: [timeline, (_, page) => historyPanel(page)],
  sensors: [doubtPanel, devicePanel, inputPanel],
};

export const SHIP_VIEWS = {
  overview: [byKgOrRolling, clearancePanel, rollPanel, strip],
  stability: [
    byKgOrRolling,
    conditionPanel,
    leverPanel,
    trends([["GM, m; dashed, from the roll period", ["gm_m", "roll_gm_m"]], LIST]),
  ],
  clearance: [
    clearancePanel,
    squatPanel,
    soundingPanel,
    trends([["Clearance, m; dashed, squat", ["clearance_m", "squat_m"], 6], SPEED]),
  ],
  roll: [
    rollPanel,
    motionPanel,
    polarPanel,
    trends([
      ["Amplitude, °", ["roll_amplitude_deg"]],
      ["Period, s", ["roll_period_s"]],
    ]),
  ],
  power: [
    strip,
    powerPanel,
    resistancePanel,
    (state, page) => trendPanel(page, [powerTrends(state), SPEED]),
  ],
  ...COMMON,
};

// By the part of the state that a ship has only if its file asks for it.
export const OPTIONAL_VIEWS = {
  condition: { loading: [loadingPanels] },
  lift: { lift: [planPanel, tankPanel] },
  passage: { passage: PASSAGE_PANELS },
  work: { work: [workPanel, workTrends] },
  incline: { incline: INCLINE_PANELS },
  draft_survey: { survey: SURVEY_PANELS },
  roll_test: { "roll-test": [guidePanel, resultPanel] },
};

// For a boat that has only its breadth.
export const BOAT_VIEWS = {
  overview: [rollingPanel, rollPanel],
  stability: [rollingPanel, trends([["GM from the roll period, m", ["roll_gm_m"]], LIST])],
  roll: SHIP_VIEWS.roll.filter((panel) => panel !== polarPanel),
  ...COMMON,
};

export const DOCK_VIEWS = {
  overview: [dockPanels, glancePanel],
  trends: [trends([DRAFT, ["GM, m", ["gm_m"]], ["Wing freeboard, m", ["freeboard_m"]]])],
  ...COMMON,
};
