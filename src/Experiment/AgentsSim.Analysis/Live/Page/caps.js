// The totals and prices in the regulator's pane. A cap's name only ever goes into textContent.
import { draw, format } from "./chart.js";

const SVG = "http://www.w3.org/2000/svg";
const find = selector => document.querySelector(selector);

export function buildCaps({ caps, by_prices, all_caps }) {
  if (caps.length === 0) return;
  find("#caps").hidden = false;
  find("#prices-part").hidden = !by_prices;
  find("#caps-note").textContent = all_caps > caps.length ? `The first ${caps.length} of ${all_caps} caps are shown.` : "";
  for (const { name } of caps) {
    const title = Object.assign(document.createElement("h3"), { textContent: `Total of ${name}, and its limits (dashed)` });
    find("#totals").append(title, document.createElementNS(SVG, "svg"));
  }
}

// A segment holds the limits that events have moved.
export function showCaps(setup, frames, events) {
  if (setup.caps.length === 0) return;
  const capsAt = frame => (frame.segment ?? setup).caps;
  const frame = frames.at(-1), prices = frame.caps?.prices ?? frames.at(-2)?.caps?.prices;
  const body = find("#caps tbody");
  body.replaceChildren();
  capsAt(frame).forEach(({ name, color, limits }, k) => {
    const row = body.insertRow();
    for (const text of [name, limits, format(frame.caps?.totals[k], 6), format(prices?.[k])]) row.insertCell().textContent = text;
    row.cells[0].style.color = color;
    const rules = ["min", "max"].map(side => ({ color: "#1f2733", of: each => capsAt(each)[k][side] }));
    const total = { color, of: each => each.caps?.totals[k] };
    draw(document.querySelectorAll("#totals svg")[k], frames, { lines: [total], rules, events });
  });
  const lines = setup.caps.map(({ color }, k) => ({ color, of: each => each.caps?.prices?.[k] }));
  draw(find("#prices"), frames, { lines, events });
}
