// Fills the two panes. Names and other text only ever go into textContent.
import { buildCaps, showCaps } from "./caps.js";
import { draw, format } from "./chart.js";

// The layout of a cross section: five figures for all agents, then one for each agent followed.
const LEAST = 0, LOW = 1, HIGH = 3, GREATEST = 4, FIRST_SAMPLE = 5;

const find = selector => document.querySelector(selector);

export function buildPanes(setup) {
  const { followed, agents } = setup;
  if (setup.network) {
    find("#agents .network").append(picture(setup.network));
    find("#regulator .network").append(setup.told_network ? picture(setup.told_network) : unlinked(picture(setup.network)));
  } else {
    find("#agents-note").textContent = "This folder is a regulator’s own, so the agents’ parameters and links are not in it.";
  }
  if (setup.told) find("#regulator-note").textContent = `${setup.told} It has a target and hears the broadcast actions.`;
  if (setup.chooses) {
    const task = "It has a goal and hears the broadcast actions. It chooses its target once it has probed.";
    find("#regulator-note").textContent = [setup.told, task].filter(Boolean).join(" ");
  }
  if (setup.by_prices) {
    find("#regulator-note").textContent = "It has caps, and sets their prices from the totals of the actions alone.";
    find("#observed-title").textContent = "Observed actions";
  }
  buildCaps(setup);
  if (setup.masked) find("#agents-note").append(" Each plays with a masked copy of the true values below.");
  if (setup.budget) find("#interventions-title").append(", and the budget’s outer limits (dashed)");
  if (setup.sees_totals) leaveOnlyTotals(setup);
  find("#sampling").textContent = [
    setup.network && "A dot grows with its agent’s action.",
    setup.network && setup.agents_pictured < agents && `The network shows one neighborhood of ${setup.agents_pictured} agents.`,
    followed.length < agents &&
      `Lines follow ${followed.length} of ${agents.toLocaleString("en")} agents; the bands hold all of them, and the middle 80%.`,
  ].filter(Boolean).join(" ");
}

// Such a regulator has nothing of a single agent. The interventions are made on the nodes, so they move to the agents' side.
function leaveOnlyTotals({ by_prices, caps }) {
  find("#agents > table").after(find("#interventions-title"), find("#interventions"));
  for (const part of ["#observed-title", "#observed", "#regulator > table", "#regulator .network"]) find(part).remove();
  find("#count").hidden = by_prices;
  if (!by_prices) find("#actions-title").append(", and targets (dashed)");
  const totals = caps.length > 0 ? ", and the total of each cap" : "";
  const task = by_prices
    ? "It has caps, learns their totals, and sets their prices."
    : `It sends out the targets, and learns how many agents are unsettled${totals}.`;
  find("#regulator-note").textContent = `${task} A few yes-or-no notices tell it when to stop. No agent’s action is sent to it.`;
}

// Shows the last of the frames, with the others as its history.
export function showFrames(setup, frames) {
  // After an event, a frame's segment says what has replaced the setup.
  const standing = each => each.segment ?? setup;
  const frame = frames.at(-1), { followed } = standing(frame);
  const sample = (section, k) => format(section?.[FIRST_SAMPLE + k]);
  fillTable("#agents", followed, (agent, k) => [
    ...["q", "w", "d"].map(name => format(agent.payoff?.[name], 3)),
    agent.neighbors ?? "–", sample(frame.true.actions, k), format(frame.payoffs?.[k]),
  ]);
  const targetOf = (each, k) => setup.chooses ? each.chosen?.[FIRST_SAMPLE + k] : standing(each).followed[k].target;

  const typical = setup.by_prices || setup.chooses ? frame.chosen ?? frame.true.actions : setup.target;
  const largest = Math.max(Math.abs(typical[LEAST]), Math.abs(typical[GREATEST])) || 1;
  sizeDots("#agents", frame.true.pictured, largest);

  const marks = section => ({
    lines: followed.map(({ color }, k) => ({ color, of: each => section(each)?.[FIRST_SAMPLE + k] })),
    bands: (followed.length < setup.agents ? [[LEAST, GREATEST], [LOW, HIGH]] : [])
      .map(([low, high]) => ({ low: each => section(each)?.[low], high: each => section(each)?.[high] })),
  });
  const targets = followed.map(({ color }, k) => ({ color, of: each => targetOf(each, k) }));
  const limits = [0, 1].map(side => ({ color: "#1f2733", of: each => standing(each).budget?.[side] }));
  const payoffs = followed.map(({ color }, k) => ({ color, of: each => each.payoffs?.[k] }));

  // The regulator's pane marks only what the regulator was told.
  const segments = [...new Map(frames.filter(each => each.segment).map(({ segment }) => [segment.from, segment])).values()];
  const events = segments.map(({ from, event }) => ({ round: from, label: event.label }));
  const told = segments.filter(({ event }) => event.is_public).map(({ from }) => ({ round: from, label: "new goal" }));
  draw(find("#actions"), frames, { ...marks(each => each.true.actions), rules: setup.sees_totals ? targets : [], events });
  draw(find("#payoffs"), frames, { lines: payoffs, events });
  draw(find("#interventions"), frames, { ...marks(each => each.interventions), rules: limits, events: told });
  showCaps(setup, frames, told);
  if (setup.sees_totals) return showCount(frames, told);

  // The last round of an episode issues nothing, and the round before it says what stood.
  const issued = frame.interventions ?? frames.at(-2)?.interventions;
  fillTable("#regulator", followed, (agent, k) =>
    ["?", "?", "?", format(targetOf(frame, k)), sample(frame.observed.actions, k), sample(issued, k)]);
  sizeDots("#regulator", frame.observed.pictured, largest);
  draw(find("#observed"), frames, { ...marks(each => each.observed.actions), rules: targets, events: told });
}

function showCount(frames, events) {
  find("#count span").textContent = frames.at(-1).unsettled?.toLocaleString("en") ?? "";
  const none = { color: "#1f2733", of: () => 0 };
  draw(find("#unsettled"), frames, { lines: [{ color: "#0072b2", of: each => each.unsettled }], rules: [none], events });
}

function picture(svg) {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

function unlinked(network) {
  network.querySelectorAll("g").forEach(link => link.remove());
  network.querySelector("text").textContent = "Actions, but no links";
  network.setAttribute("aria-label", "The agents without their links");
  return network;
}

function fillTable(pane, followed, cellsOf) {
  const body = find(`${pane} > table tbody`);
  body.replaceChildren();
  followed.forEach((agent, k) => {
    const row = body.insertRow();
    for (const text of [agent.name, ...cellsOf(agent, k)]) row.insertCell().textContent = text;
    row.cells[0].style.color = agent.color;
  });
}

// A dot's area follows its action, up to twice the largest target.
function sizeDots(pane, actions, largest) {
  document.querySelectorAll(`${pane} .network circle`).forEach((dot, k) => {
    dot.dataset.radius ??= dot.getAttribute("r");
    dot.setAttribute("r", dot.dataset.radius * (0.3 + Math.sqrt(Math.min(2, Math.abs(Number(actions[k])) / largest || 0))));
  });
}
