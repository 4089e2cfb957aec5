// One pair, with all the evidence for it.

const NEIGHBOURS_DRAWN = 8;
const TIMELINE_BINS = 48;

function card(title, hint, content, wide = false) {
  return html(
    "section",
    { class: wide ? "card wide" : "card" },
    html("h3", {}, title, html("small", {}, hint)),
    content,
  );
}

function showPair(pair) {
  if (!pair)
    return byId("pair").replaceChildren(
      note(pairs.length ? "No pair fits these filters." : "This run found no pairs."),
    );
  const reasons = reasonsOf(pair);
  const sides = Object.fromEntries(ROLES.map((role) => [role, evidenceOf(role, pair[role])]));
  const has = (part) => ROLES.some((role) => sides[role][part].length);
  const cards = [
    has("examples") && card("In the text", "", sentences(sides), true),
    reasons.signals.length > 0 && card("Signals", summary.signalMeaning, signalBars(reasons.signals)),
    reasons.rivals.length > 0 && card("Candidates", "press a number to choose one", rivalBars(pair, reasons.rivals)),
    has("timeline") && timelineCard(pair, sides),
    (has("neighbours") || reasons.neighbours.length > 0) &&
      card("Neighbours", "names mentioned nearby; matches are joined", neighbourhoods(pair, sides, reasons.neighbours)),
  ];
  byId("pair").replaceChildren(heading(pair), html("div", { class: "cards" }, cards));
}

function heading(pair) {
  const decision = decisionOn(pair);
  const corrections = decision === "reject" ? correctionsOf(pair) : [];
  const facts = [
    pair.type,
    `score ${formatScore(pair.score)}`,
    `${formatCount(pair.source_count)} and ${formatCount(pair.target_count)} mentions`,
    pair.extent === "partial" && "a longer or shorter form",
    !pair.accepted && "not in the lexicon",
    corrections.length && `corrected to ${corrections.join(", ")}`,
  ];
  const forms = (lexiconBy.entity_id().get(pair.entity_id) ?? []).filter((other) => other !== pair).slice(0, 6);
  const action = (key, label, attributes) =>
    html("button", { class: "action", onclick: () => KEYS[key](), ...attributes }, html("kbd", {}, key), ` ${label}`);
  const verdict = (word) => ({ class: `action ${word}`, "aria-pressed": decision === word });
  return html(
    "div",
    { class: "title" },
    html(
      "div",
      {},
      html("h2", {}, named("source", pair.source), " → ", named("target", pair.target)),
      html("p", {}, facts.filter(Boolean).join(" · ")),
      forms.length > 0 &&
        html(
          "p",
          {},
          "Also",
          forms.map((other) => html("button", { onclick: () => choose(other) }, `${other.source} → ${other.target}`)),
        ),
    ),
    html(
      "div",
      { class: "actions" },
      action("a", "Accept", verdict("accept")),
      action("r", "Reject", verdict("reject")),
      action("c", "Correct"),
    ),
    html("input", {
      id: "correction",
      hidden: "",
      "aria-label": "The right translation",
      placeholder: "Type the right translation, then Enter",
    }),
  );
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
  return strongest.map(({ key, value }) =>
    html(
      "div",
      { class: "bar" },
      html("span", { title: key }, key),
      bar(value < 0 ? "reject" : "accept", value),
      html("span", { class: "number" }, value.toFixed(2)),
    ),
  );
}

function rivalBars(pair, rivals) {
  const bar = barScale(rivals.map(({ score }) => score));
  return rivals.map(({ target, score }, place) => {
    const owner = target !== pair.target && lexiconBy.target().get(target)?.[0].source;
    return html(
      "button",
      { class: "bar", title: owner ? `The lexicon has ${owner} → ${target}` : target, onclick: () => review(target) },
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
      { class: role },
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
