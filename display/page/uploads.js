// Sending a passage's files, or a forecast, from this screen.

import { post } from "./link.js";

const PATIENCE_MS = 60000;

const base64 = (file) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result?.split(",")[1] ?? "");
    reader.readAsDataURL(file);
  });

// A passage file names the others, so it is the one that is meant.
export async function sendFiles(files, form) {
  const route = form === "sea_state" ? "/api/forecasts" : "/api/passages";
  let held; // a forecast waits under another name until it is applied
  for (const file of files) {
    const body = { name: file.name, base64: await base64(file) };
    const reply = await post(route, body, PATIENCE_MS);
    if (!reply.ok) return { error: `${file.name} was not sent. ${reply.error}` };
    held = reply.chosen;
  }
  const names = files.map(({ name }) => name);
  const likely = form === "tide" ? [/\.json$/i] : [/\.toml$/i, /\.(rtzp?|gpx)$/i];
  const found = likely.map((ending) => names.find((name) => ending.test(name))).find(Boolean);
  return { chosen: held ?? found ?? names[0] };
}
