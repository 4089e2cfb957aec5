// The cards of evidence for one pair.

const NEIGHBOURS_DRAWN = 8;
const OUTLETS_DRAWN = 8;
const TIMELINE_BINS = 48;
const SIGNAL_SENTENCES = new Map(summary.signals);

function card(title, hint, content, shape) {
  return html(
    "section",
    { class: `card ${shape || ""}` },
    html("h3", {}, title, html("small", {}, hint)),
    content,
  );
}

function cardsOf(pair, { sides, signals, rivals, neighbours }) {
  const has = (part) => ROLES.some((role) => sides[role][part].length);
  return [
    has("examples") && card("In the text", "", sentences(sides), "wide"),
    rivals.length > 0 && card("Candidates", "press a number to choose one", rivalBars(pair, rivals)),
    signals.length > 0 && card("Signals", summary.signalMeaning, signalBars(signals), SIGNAL_SENTENCES.size && "tall"),
    sides.target.outlets?.length > 0 && card("Outlets", "mentions of this rendering", outletBars(sides.target.outlets)),
    has("timeline") && timelineCard(pair, sides),
    (has("neighbours") || neighbours.length > 0) &&
      card("Neighbours", "names mentioned nearby; matches are joined", neighbourhoods(pair, sides, neighbours)),
  ].filter(Boolean);
}

/** Return a function that draws a value as a bar from zero, on a scale that holds all of `values`. */
function barScale(values) {
  const [low, high] = [Math.min(0, ...values), Math.max(1, ...values)];
  const percent = (length) => `${(100 * length) / (high - low)}%`;
  return (tone, value) => {
    const style = `margin-left: ${percent(Math.min(value, 0) - low)}; width: ${percent(Math.abs(value))}`;
    return html("span", { class: `track ${tone}` }, html("i", { style }));
  };
}

function signalBars(signals) {
  const bar = barScale(signals.map(({ value }) => value));
  const strongest = signals
    .filter(({ value }) => Math.abs(value) >= 0.005)
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  return strongest.map(({ key, value }) => [
    html(
      "div",
      { class: "bar" },
      html("span", { title: key }, key),
      bar(value < 0 ? "reject" : "accept", value),
      html("span", { class: "number" }, value.toFixed(2)),
    ),
    SIGNAL_SENTENCES.has(key) && html("p", { class: "note meaning" }, SIGNAL_SENTENCES.get(key)),
  ]);
}

function outletBars(outlets) {
  const bar = barScale(outlets.map(({ count }) => count));
  return outlets
    .slice(0, OUTLETS_DRAWN)
    .map(({ outlet, count }) =>
      html(
        "div",
        { class: "bar" },
        html("span", { title: outlet }, outlet),
        bar("target", count),
        html("span", { class: "number" }, formatCount(count)),
      ),
    );
}

function rivalBars(pair, rivals) {
  const bar = barScale(rivals.map(({ score }) => score));
  return rivals.map(({ target, score }, place) => {
    const owner = target !== pair.target && lexiconBy.target().get(target)?.[0].source;
    return html(
      "button",
      {
        class: `bar ${decisionOnCandidate(pair, target) ?? ""}`,
        title: owner ? `The lexicon has ${owner} → ${target}` : target,
        onclick: firstClick(() => review(choosing(pair, target))),
      },
      html(
        "span",
        {},
        html("kbd", {}, (place + 1) % 10),
        named("target", target),
        owner && html("small", {}, `= ${owner}`),
      ),
      bar(target === pair.target ? "target" : "faint", score),
      html("span", { class: "number" }, formatScore(score)),
    );
  });
}

function sentences(sides) {
  const quoted = (role, { id, date, before, mention, after }) =>
    html(
      "blockquote",
      { class: role, dir: summary.languages[role].direction },
      html("span", { lang: summary.languages[role].code }, before, html("mark", {}, mention), after),
      " ",
      html("small", { title: id ?? "" }, date === null ? "" : formatDay(date)),
    );
  const side = (role) =>
    html(
      "div",
      {},
      sides[role].examples.map((example) => quoted(role, example)),
    );
  return html("div", { class: "sentences" }, ROLES.map(side));
}

/** The source rises from the axis and the target hangs from it, each on its own scale, as the corpora differ in size. */
function timelineCard(pair, sides) {
  const days = [...summary.period, ...ROLES.flatMap((role) => sides[role].timeline.map(({ start }) => start))];
  const [earliest, latest] = [Math.min(...days), Math.max(...days)];
  const fitting = 2 ** Math.round(Math.log2((latest - earliest + 1) / TIMELINE_BINS));
  const width = Math.max(fitting, ...ROLES.map((role) => sides[role].days_per_bin));
  const binOf = (day) => Math.floor(day / width) * width;
  const [source, target] = ROLES.map((role) => {
    const bins = new Map();
    for (const { start, documents } of sides[role].timeline)
      bins.set(binOf(start), (bins.get(binOf(start)) ?? 0) + documents);
    return { role, bins, top: Math.max(0, ...bins.values()), direction: role === "source" ? 1 : -1 };
  });
  const [first, last] = [binOf(earliest), binOf(latest) + width];
  const drawing = chart(
    "Documents that mention each name, over time",
    { ticks: [first, (first + last) / 2, last], label: formatDay },
    { ticks: [-1, 0, 1], label: (tick) => formatCount(tick && (tick > 0 ? source : target).top) },
    (x, y) =>
      [source, target].map(({ role, bins, top, direction }) =>
        [...bins].map(([day, count]) =>
          column(role, [x(day), x(day + width)], [y(0), y((direction * count) / top)], `${formatDay(day)}: ${count}`),
        ),
      ),
  );
  const key = legend(ROLES.map((role) => [role, pair[role]]));
  return card("Timelines", width > 1 ? `documents per ${width} days` : "documents a day", [drawing, key]);
}

/** Two fans of names that face each other. Pairs that lent support, and other pairs of the lexicon, are joined. */
function neighbourhoods(pair, sides, support) {
  const nearby = Object.fromEntries(ROLES.map((role) => [role, sides[role].neighbours.map(({ name }) => name)]));
  const matches = nearby.source.flatMap((name) => lexiconBy.source().get(name) ?? []);
  const found = [...support, ...matches.filter(({ target }) => nearby.target.includes(target))];
  const links = [...new Map(found.map((link) => [keyOf(link.source, link.target), link])).values()];
  const drawn = Object.fromEntries(
    ROLES.map((role) => [
      role,
      [...new Set([...links.map((link) => link[role]), ...nearby[role]])].slice(0, NEIGHBOURS_DRAWN),
    ]),
  );
  const [width, height, step] = [400, 208, 25];
  const rows = Math.max(...ROLES.map((role) => drawn[role].length));
  const y = (role, name) => height / 2 + step * (drawn[role].indexOf(name) - (rows - 1) / 2);
  const x = (role, fromEdge) => (role === "source" ? fromEdge : width - fromEdge);
  const curve = (tone, x1, y1, x2, y2) =>
    svg("path", { class: tone, d: `M${x1},${y1} C${(x1 + x2) / 2},${y1} ${(x1 + x2) / 2},${y2} ${x2},${y2}` });
  const fan = (role) =>
    drawn[role].map((name) => {
      const at = y(role, name);
      const label = { class: "name", x: x(role, 170), y: at - 5, "text-anchor": role === "source" ? "end" : "start" };
      const longest = /[\u3000-\u9fff]/.test(name) ? 10 : 20;
      return [
        curve(`spoke ${role}`, x(role, 9), height / 2, x(role, 50), at),
        curve(`spoke ${role}`, x(role, 50), at, x(role, 176), at),
        dot(role, x(role, 176), at, 3.5),
        svg("text", label, name.length > longest ? `${name.slice(0, longest - 1)}…` : name, svg("title", {}, name)),
      ];
    });
  const joined = links.filter((link) => ROLES.every((role) => drawn[role].includes(link[role])));
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The neighbours of both names" },
    joined.map((link) => curve("stroke accept", 176, y("source", link.source), width - 176, y("target", link.target))),
    ROLES.map(fan),
    ROLES.map((role) => dot(role, x(role, 9), height / 2, 8, pair[role])),
  );
}
