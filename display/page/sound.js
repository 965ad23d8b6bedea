// An alarm is three short tones, repeated. A warning is two lower ones, each time the watch repeats it.

const ALARM_EVERY_MS = 4000;
const audio = new AudioContext();
let alarmAt = -Infinity;
let sounded = new Set();
let playing = [];

export const soundBlocked = () => audio.state !== "running";

for (const gesture of ["pointerup", "keydown"]) {
  addEventListener(gesture, () => soundBlocked() && audio.resume());
}

function tones(count, frequency) {
  playing = Array.from({ length: count }, (_, i) => {
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    tone.connect(audio.destination);
    tone.start(audio.currentTime + 0.35 * i);
    tone.stop(audio.currentTime + 0.35 * i + 0.2);
    return tone;
  });
}

export function sound(alerts) {
  const calling = alerts.filter((alert) => alert.state === "unacknowledged");
  if (!calling.length) {
    for (const tone of playing.splice(0)) tone.disconnect();
    alarmAt = -Infinity;
  }
  if (soundBlocked()) return;
  const calls = new Set(calling.map((alert) => `${alert.key}/${alert.instance}/${alert.revision}`));
  if (calling.some((alert) => alert.priority === "alarm")) {
    if (performance.now() - alarmAt > ALARM_EVERY_MS) {
      alarmAt = performance.now();
      tones(3, 1200);
    }
  } else if ([...calls].some((call) => !sounded.has(call))) {
    tones(2, 700);
  }
  sounded = calls;
}
