// A small line chart that is redrawn many times a second.
const WIDTH = 560, HEIGHT = 170, LEFT = 54, RIGHT = 12, TOP = 8, BOTTOM = 20;

export function format(value, digits = 4) {
  // JSON has no NaN or Infinity, so they arrive as text.
  if (typeof value !== "number") return value === "NaN" ? "–" : value ?? "–";
  const size = Math.abs(value);
  const text = size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential(1) : String(Number(value.toPrecision(digits)));
  return text.replaceAll("-", "−");
}

function element(tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

function ticks(from, to, count, smallest = 0) {
  const rough = (to - from) / count, unit = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(smallest, unit * ([1, 2, 5].find(factor => rough / unit < 1.5 * factor) ?? 10));
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step);
}

function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (drawable(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  const pad = Math.max(0.05 * (high - low), 1e-6 * Math.abs(high)) || 1;
  return [low - pad, high + pad];
}

const drawable = value => typeof value === "number" && Math.abs(value) < 1e150;

// Lines and dashed rules are {color, of(frame)}, bands {low(frame), high(frame)}, events {round, label}.
// Only rules are joined across episodes.
export function draw(svg, frames, { lines, bands = [], rules = [], events = [] }) {
  const readers = [...[...lines, ...rules].map(line => line.of), ...bands.flatMap(band => [band.low, band.high])];
  const [low, high] = extent(readers.flatMap(read => frames.map(read)));
  const first = frames[0].round, last = Math.max(frames.at(-1).round, first + 30);
  const x = round => (LEFT + (WIDTH - LEFT - RIGHT) * (round - first) / (last - first)).toFixed(1);
  const y = value => (TOP + (HEIGHT - TOP - BOTTOM) * (high - value) / (high - low)).toFixed(1);
  const across = value => `M${LEFT} ${y(value)}H${WIDTH - RIGHT}`;

  const episodes = [];
  for (const frame of frames) {
    if (episodes.at(-1)?.[0].episode !== frame.episode) episodes.push([]);
    episodes.at(-1).push(frame);
  }
  const points = (episode, read) =>
    episode.filter(frame => drawable(read(frame))).map(frame => `${x(frame.round)} ${y(read(frame))}`);
  const path = outline => episodes.map(outline).filter(each => each.length > 0).map(each => "M" + each.join("L")).join("");

  // A rule holds its level until it changes, and the last runs to the edge.
  const steps = read => {
    const changes = frames.filter((frame, k) => k === 0 || read(frame) !== read(frames[k - 1]));
    return changes.map((frame, k) =>
      drawable(read(frame)) ? `M${x(frame.round)} ${y(read(frame))}H${x(changes[k + 1]?.round ?? last)}` : "").join("");
  };

  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  svg.replaceChildren(
    ...ticks(low, high, 4).flatMap(value => [
      element("path", { d: across(value), stroke: "#e7eaee" }),
      element("text", { x: LEFT - 6, y: y(value), dy: 4, "text-anchor": "end", class: "tick" }, format(value, 7)),
    ]),
    ...ticks(first, last, 6, 1).map(round =>
      element("text", { x: x(round), y: HEIGHT - 4, "text-anchor": "middle", class: "tick" }, round)),
    ...bands.map(band => element("path", {
      d: path(episode => [...points(episode, band.low), ...points(episode, band.high).reverse()]), fill: "#0072b2", opacity: 0.13,
    })),
    ...events.filter(event => event.round >= first).flatMap(event => [
      element("path", { d: `M${x(event.round)} ${TOP}V${HEIGHT - BOTTOM}`, stroke: "#6b7582", class: "event" }),
      element("text", { x: x(event.round), y: TOP, dx: -4, dy: 8, "text-anchor": "end", class: "tick" }, event.label),
    ]),
    ...rules.map(rule => element("path", { d: steps(rule.of), stroke: rule.color, "stroke-dasharray": "5 4" })),
    ...lines.map(line => element("path", {
      d: path(episode => points(episode, line.of)),
      stroke: line.color, fill: "none", "stroke-width": 1.6, "stroke-linejoin": "round",
    })));
}
