// Elements and charts. Text only ever becomes a text node, so no name can be read as markup.

const DAY = 86400000; // milliseconds

function filled(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else element.setAttribute(key, value);
  }
  // Text in either corpus's language runs in that language's direction, whatever stands around it.
  const language = Object.values(summary.languages).find(({ code }) => code === attributes.lang);
  if (language) element.setAttribute("dir", language.direction);
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** A decision moves on to the next row, which the second click of a double click must not decide too. */
const firstClick = (action) => (event) => event.detail > 1 || action();

const named = (role, name) => html("span", { lang: summary.languages[role].code, class: role }, name);
const note = (text) => html("p", { class: "note" }, text);
const legend = (entries) =>
  html(
    "p",
    { class: "legend" },
    entries.map(([tone, text]) => html("span", { class: tone }, text)),
  );
const formatCount = (count) => count?.toLocaleString("en") ?? "–";
const formatScore = (score) => (score && Math.abs(score) < 0.001 ? score.toExponential(0) : (score?.toFixed(3) ?? "–"));
const formatDay = (day) => new Date(day * DAY).toISOString().slice(0, 10);

/** Draw axes. Each is `{ticks, label}`, and runs from its first tick to its last; `marks` gets the two scales. */
function chart(description, across, up, marks) {
  const [width, height, left, right, top, bottom] = [400, 190, 44, 14, 10, 24];
  const scale =
    ({ ticks }, from, to) =>
    (value) =>
      from + ((to - from) * (value - ticks[0])) / (ticks.at(-1) - ticks[0]);
  const [x, y] = [scale(across, left, width - right), scale(up, height - bottom, top)];
  const anchor = (place) => (place === 0 ? "start" : place === across.ticks.length - 1 ? "end" : "middle");
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
    up.ticks.map((tick) => [
      svg("line", { class: "grid", x1: left, x2: width - right, y1: y(tick), y2: y(tick) }),
      svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, up.label(tick)),
    ]),
    across.ticks.map((tick, place) =>
      svg("text", { x: x(tick), y: height - 6, "text-anchor": anchor(place) }, across.label(tick)),
    ),
    marks(x, y),
  );
}

/** Draw a bar between two corners, leaving a hairline to the next. */
function column(tone, [x1, x2], [y1, y2], hint) {
  const box = { x: x1, width: Math.max(x2 - x1 - 1, 0.5), y: Math.min(y1, y2), height: Math.abs(y2 - y1) };
  return svg("rect", { class: `fill ${tone}`, rx: 1, ...box }, svg("title", {}, hint));
}

const line = (tone, points) => svg("polyline", { class: `stroke ${tone}`, points: points.join(" ") });
const dot = (tone, cx, cy, r, hint) =>
  svg("circle", { class: `fill ${tone}`, cx, cy, r }, hint && svg("title", {}, hint));
