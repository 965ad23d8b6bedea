// Holds the last frame, and draws it: the sound and the alerts first, and then all else.

import { ballastActions, ballastTyping } from "./ballast.js";
import { details, fetchDetails, forgetDetails, kept } from "./details.js";
import { dialogActions, drawDialog } from "./dialogs.js";
import { patch } from "./dom.js";
import { sentence } from "./format.js";
import { formActions, formTyping } from "./forms.js";
import { banner, header, paletteActions } from "./header.js";
import { inclineActions } from "./incline-actions.js";
import { listenForKeys, listenForTyping } from "./inputs.js";
import { legActions, legTyping } from "./leg-edits.js";
import { connect, post, whyNoWatch } from "./link.js";
import { openManual } from "./manual-dialog.js";
import { notify } from "./notice.js";
import { alertList, idOf } from "./panels/alerts.js";
import { rollMapActions } from "./panels/roll-map.js";
import { followReplay, replayActions } from "./replay-actions.js";
import { attempt, drawPart, drawWith, panelOr } from "./screen.js";
import { sound } from "./sound.js";
import { surveyActions } from "./survey-actions.js";
import { askForToken } from "./token.js";
import { listenForTouches, unsettle, watchControls } from "./touches.js";
import { focusNewRow, trialActions, trialTyping } from "./trial.js";
import { BOAT_VIEWS, DOCK_VIEWS, OPTIONAL_VIEWS, SHIP_VIEWS } from "./views.js";

const SILENCE_MS = 30000;
const NO_CONTACT = {
  key: "no_contact",
  instance: "",
  priority: "alarm",
  title: "No contact",
  text: "Nothing is coming from the watch, so nothing is being shown or watched here",
  advice: "Use other means. Check that the service is running, and the network to it.",
  local: true,
};

const root = document.documentElement;
const part = (id) => document.getElementById(id);
const page = { span: 3600, frames: 0, opened: null };
let last = {}; // the last frame, even when it is too old to show
let contact = null; // the page's own alarm, while frames are not coming
let drawing = false;

const kind = () =>
  "dock" in last ? "dock" : "roll_gm" in last && !("stability" in last) ? "boat" : "ship";
const views = () =>
  Object.assign(
    { ...{ dock: DOCK_VIEWS, boat: BOAT_VIEWS, ship: SHIP_VIEWS }[kind()] },
    ...Object.entries(OPTIONAL_VIEWS).map(([key, more]) => key in last && more),
  );
const viewName = () =>
  Object.hasOwn(views(), location.hash.slice(1)) ? location.hash.slice(1) : "overview";
const alerts = () => [...(contact ? [contact] : []), ...(last.alerts ?? [])];
const commandable = () => !contact && last.mode !== undefined && last.mode !== "replay";

const sounding = () =>
  alerts()
    .filter((alert) => alert.state === "unacknowledged")
    .map(idOf);

// A list that somebody has scrolled must not hide what has just begun to sound.
function showNewest() {
  page.opened = null;
  part("alerts").querySelector("ul")?.scrollTo(0, 0);
  unsettle(part("alerts"));
}

// If these fail, the frame does not count, and the page sounds its own alarm.
function drawAlerts() {
  if (contact?.state === "silenced" && performance.now() > contact.until)
    contact.state = "unacknowledged";
  attempt(() => sound(contact ? [contact] : commandable() ? alerts() : []));
  const marks = { opened: page.opened, commandable: commandable(), stale: Boolean(contact) };
  const list = contact
    ? attempt(
        () => alertList(alerts(), marks),
        () => alertList([contact], marks),
      )
    : alertList(alerts(), marks);
  patch(part("alerts"), list);
}

function drawRest() {
  const [view, lost] = [viewName(), Boolean(contact)];
  const context = { last, lost, why: contact?.why, view, views: Object.keys(views()) };
  const extras = {
    ...(lost ? { ...kept, span: page.span, lost } : details(view, page.span)),
    hadPassage: Boolean(last.passage?.name),
    isReplay: last.mode === "replay",
  };
  root.dataset.mode = lost ? "fault" : (last.mode ?? "");
  root.dataset.commandable = commandable();
  part("view").className = `${kind()}-${view} view-${view}`;
  drawPart(part("header"), "The header", () => header({ ...context, frames: page.frames }));
  drawPart(part("banner"), "The banner", () => banner({ ...context, timeline: kept.timeline }));
  drawPart(part("view"), "This view", () =>
    views()[view].map((panel) => panelOr(() => panel(lost ? {} : last, extras))),
  );
  drawDialog(context);
  followReplay(last.replay);
  focusNewRow();
}

function draw() {
  if (drawing) return; // a field that is taken away tells of it at once
  drawing = true;
  try {
    drawAlerts();
    attempt(drawRest);
    watchControls();
  } finally {
    drawing = false;
  }
}

async function refresh(urgent) {
  if (contact) {
    const why = await whyNoWatch();
    if (contact) contact.why = why;
  } else if (last.mode) await fetchDetails(viewName(), page.span, last.replay, urgent);
  draw();
}

// It is not tried again: by then it might answer something that nobody has read.
async function command(body) {
  const answer = await post("/api/commands", body);
  if (answer.needsToken) askForToken(() => notify("NOT DONE", "Now touch it again."));
  else if (answer.unanswered)
    notify("NO ANSWER", "It may not have been done. Look, and try again.");
  else if (!answer.ok) notify("NOT DONE", sentence(answer.error.replace(/^\w+: /, "")));
  draw();
}

function acknowledge(alert) {
  if (alert?.local) contact.state = "acknowledged";
  else if (alert && commandable())
    command({ command: "acknowledge", key: alert.key, instance: alert.instance });
}

const ACTIONS = {
  view: ({ view }) => (location.hash = view),
  span: ({ span }) => ((page.span = Number(span)), refresh()),
  open: ({ id }) => (page.opened = page.opened === id ? null : id),
  acknowledge: ({ id }) => acknowledge(alerts().find((alert) => idOf(alert) === id)),
  silence: () => {
    if (contact?.state === "unacknowledged")
      Object.assign(contact, { state: "silenced", until: performance.now() + SILENCE_MS });
    else if (commandable()) command({ command: "silence" });
  },
  manual: ({ part }) => openManual(part),
  confirm: ({ subject }) => command({ command: "confirm", subject }),
  device: ({ device, input, quantity, use }) =>
    command({ command: "device", device, input, quantity, use }),
  work: ({ kind }) => command({ command: "work", kind }),
  work_end: () => command({ command: "work", end: true }),
  roll_test: ({ what }) => command({ command: "roll_test", action: what }),
  ...paletteActions,
  ...dialogActions,
  ...formActions,
  form: (data) =>
    data.form === "reset_peaks" ? command({ command: data.form }) : formActions.form(data),
  ...trialActions,
  ...ballastActions,
  ...legActions,
  ...rollMapActions,
  ...inclineActions(() => last, command),
  ...surveyActions(() => last, command),
  ...replayActions(() => last, command),
};

drawWith(draw);
listenForTouches(ACTIONS, draw);
listenForTyping({ ...formTyping, ...trialTyping, ...ballastTyping, ...legTyping }, draw);
listenForKeys({ actions: ACTIONS, views: () => Object.keys(views()), draw });

addEventListener("hashchange", () => {
  part("view").scrollTo(0, 0);
  draw();
  refresh();
});
addEventListener("entered", () => refresh(true));
setInterval(refresh, 2000);
setInterval(() => contact && draw(), 500);

connect(
  (frame) => {
    const [lost, first, before] = [contact, contact || !last.mode, sounding()];
    [last, contact] = [frame, null];
    page.frames += 1;
    if (first) forgetDetails();
    try {
      if (sounding().some((id) => !before.includes(id))) showNewest();
      draw();
    } catch (error) {
      contact = lost;
      throw error;
    }
    if (first) refresh();
  },
  () => {
    contact = { ...NO_CONTACT, state: "unacknowledged", time: last.time };
    showNewest();
    draw();
  },
);
draw();
