// Fetches rounds at the page's own speed, and sends the viewer's commands.
import { format } from "./chart.js";
import { buildPanes, showFrames } from "./panes.js";

const POLL_MILLISECONDS = 100, FRAMES_KEPT = 5000, FRAMES_CHARTED = 300, FAILURES_ALLOWED = 5;
const NO_NOTICE = { tone: "plain", headline: "", detail: "" };

const byId = id => document.getElementById(id);
const frames = [];
let paused = false, ending = null, lookingAt = null;

async function get(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

// A command that fails needs no message of its own: the next poll says that the program has gone.
const send = command => fetch(command, { method: "POST" }).catch(() => {});

function showNotice(id, { tone, headline, detail }) {
  const notice = byId(id);
  notice.hidden = !headline;
  notice.className = `notice ${tone}`;
  notice.firstElementChild.textContent = headline;
  notice.lastElementChild.textContent = detail;
}

const notify = (tone, headline, detail) => showNotice("notice", { tone, headline, detail });

function enableControls(enabled) {
  for (const id of ["play", "step", "pace"]) byId(id).disabled = !enabled;
}

function accept(frame) {
  // After a recovery or a restart, rounds come again and replace what followed them.
  while (frames.length > 0 && frames.at(-1).round >= frame.round) frames.pop();
  frames.push(frame);
  if (frames.length > FRAMES_KEPT) frames.shift();
}

function render(setup) {
  if (frames.length === 0) return;
  const index = lookingAt === null ? frames.length - 1 : Math.max(0, frames.findLastIndex(frame => frame.round <= lookingAt));
  const frame = frames[index];
  Object.assign(byId("rewind"), { max: frames.length - 1, value: index });
  byId("phase").textContent = frame.phase === "probe" ? "Probing" : "Steering";
  byId("round").textContent = frame.round;
  byId("error").textContent = format(frame.error, 3);
  const { segment } = frame;
  byId("segment").hidden = !segment;
  if (segment) {
    const { number, from, event } = segment;
    byId("segment").textContent = `Segment ${number}, since round ${from} (round ${event.round} of steering): ${event.words}.`;
  }
  showFrames(setup, frames.slice(Math.max(0, index - FRAMES_CHARTED), index + 1).filter(each => each.phase === frame.phase));
}

function apply(setup, update) {
  ({ paused, ending } = update);
  update.frames.forEach(accept);
  if (update.frames.length > 0) render(setup);
  byId("play").textContent = paused ? "Play" : "Pause";
  if (document.activeElement !== byId("pace")) byId("pace").value = update.pace ?? "full";
  enableControls(setup.replay || !(setup.free || ending));
  showNotice("verdict", ending?.verdict ?? NO_NOTICE);
  if (ending) notify(ending.outcome.tone, ending.outcome.headline + ".", ending.outcome.detail);
  else if (setup.free) notify("plain", "Free mode.", "The agents keep their own clocks, so only a replay can be paused.");
  else showNotice("notice", NO_NOTICE);
}

function connect(setup) {
  const followAnd = command => { lookingAt = null; render(setup); send(command); };
  byId("play").onclick = () => followAnd(paused ? "play" : "pause");
  byId("step").onclick = () => followAnd("step");
  byId("restart").onclick = () => followAnd("restart");
  byId("restart").hidden = !setup.replay;
  byId("pace").onchange = event => send(`pace/${event.target.value}`);
  byId("rewind").oninput = event => {
    const index = event.target.valueAsNumber;
    lookingAt = index < frames.length - 1 ? frames[index].round : null;
    render(setup);
  };
}

async function follow(setup) {
  for (let cursor = 0, failures = 0; failures < FAILURES_ALLOWED;) {
    const update = await get(`rounds/${cursor}`).catch(() => null);
    failures = update ? 0 : failures + 1;
    if (update) {
      cursor = update.cursor;
      apply(setup, update);
    }
    if (ending && !setup.replay) return send("farewell");
    await new Promise(resume => setTimeout(resume, POLL_MILLISECONDS));
  }
  enableControls(false);
  byId("restart").disabled = true;
  notify("warning", "Disconnected.", "The program has stopped; its terminal says why. The rounds shown so far stay here.");
}

const setup = await get("setup");
document.title = byId("title").textContent = setup.title;
byId("product").append(setup.replay ? " · replay" : " · live");
byId("description").textContent = setup.description ?? "";
buildPanes(setup);
connect(setup);
await follow(setup);
