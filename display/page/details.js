// What a view needs besides the frames. One late answer costs nothing; an old one is not shown.

import { planShown } from "./leg-edits.js";
import { get } from "./link.js";

const FRESH_MS = 8000;
const WITHOUT_TRENDS = ["overview", "sensors", "loading", "passage", "history", "roll-test", "survey"];

const fetched = new Map(); // by name: its path, its last answer, and when that was asked for
const asking = new Set();

// The last plan is kept however old it is, for the cells that are typed into.
export const kept = { plan: null, history: null, timeline: null };

function wanted(view, span) {
  return {
    condition: view === "loading" && "/api/condition",
    passage: view === "passage" && "/api/passage",
    soundings: view === "clearance" && "/api/soundings",
    history: view === "history" && "/api/alerts",
    trends: !WITHOUT_TRENDS.includes(view) && `/api/trends?span_s=${span}`,
  };
}

async function fetchOne(name, path, urgent) {
  if (asking.has(path) && !urgent) return;
  asking.add(path);
  const asked = performance.now();
  const answer = await get(path);
  asking.delete(path);
  if (!answer || fetched.get(name)?.asked > asked) return;
  fetched.set(name, { path, answer, asked, came: performance.now() });
  if (name === "history") kept.history = answer.history;
  if (name === "passage" && answer.ok) planShown((kept.plan = answer), asked);
}

async function fetchTimeline({ changes, working, position_s: at }) {
  const version = [changes, working, kept.timeline?.left_out && Math.round(at / 3600)].join();
  if (kept.timeline?.version === version && !working) return;
  const answer = await get("/api/timeline");
  if (answer) kept.timeline = { ...answer, version };
}

export function fetchDetails(view, span, replay, urgent) {
  const paths = Object.entries(wanted(view, span)).filter(([, path]) => path);
  const each = paths.map(([name, path]) => fetchOne(name, path, urgent));
  return Promise.all([...each, replay && fetchTimeline(replay)]);
}

export const forgetDetails = () => fetched.clear();

export function details(view, span) {
  const fresh = Object.entries(wanted(view, span)).map(([name, path]) => {
    const last = fetched.get(name);
    const usable = last?.path === path && performance.now() - last.came < FRESH_MS;
    return [name, usable && (last.answer.ok !== false || name === "passage") ? last.answer : null];
  });
  const found = Object.fromEntries(fresh);
  return { ...found, ...kept, span, historyIsOld: !found.history };
}
