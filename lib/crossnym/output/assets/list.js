// The list of pairs. Only the rows in sight are in the page, so its length costs nothing.

const ROW_HEIGHT = 34;
const ROWS_AHEAD = 5;
const STATUS = {
  lexicon: (pair) => pair.accepted,
  outside: (pair) => !pair.accepted,
  all: () => true,
  open: (pair) => pair.accepted && !decisionOn(pair),
  reviewed: (pair) => decisionOn(pair),
};
const view = { sorted: pairs, rows: [], chosen: undefined, key: undefined, order: 1 };

// Case, accents, spaces and dots are what people type differently.
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\p{P}\p{Z}∙⋅]/gu, "")
    .toLowerCase();
const searchTexts = once(() => pairs.map((pair) => `${folded(pair.source)}\n${folded(pair.target)}`));

function sortBy(key) {
  const isText = key !== "score" && key !== "source_count";
  view.order = key === view.key ? -view.order : isText ? 1 : -1;
  view.key = key;
  const compare = isText ? new Intl.Collator(summary.languages[key]?.code).compare : (a, b) => a - b;
  view.sorted = [...pairs].sort((a, b) => view.order * compare(a[key] ?? "", b[key] ?? ""));
  for (const button of byId("columns").querySelectorAll("button")) {
    if (button.dataset.key === key) button.dataset.order = view.order;
    else delete button.dataset.order;
  }
  refilter();
}

function refilter() {
  const typed = byId("search").value.trim();
  const [query, type, status] = [folded(typed), byId("type").value, STATUS[byId("status").value]];
  const [lowest, highest] = [byId("lowest").valueAsNumber, byId("highest").valueAsNumber];
  const found = (pair) => (query ? searchTexts()[pair.row] : pair.source + pair.target).includes(query || typed);
  const fitting = view.sorted.filter(
    (pair) =>
      (!type || pair.type === type) && !(pair.score < lowest) && !(pair.score > highest) && (!typed || found(pair)),
  );
  view.rows = fitting.filter(status);
  const hidden = typed && byId("status").value === "lexicon" ? fitting.length - view.rows.length : 0;
  byId("tally").textContent =
    `${formatCount(view.rows.length)} shown${hidden ? `; ${formatCount(hidden)} more under “Left out”` : ""}`;
  byId("list").scrollTop = 0;
  choose(view.rows[0]);
}

function drawRows() {
  const list = byId("list");
  const first = Math.max(Math.floor(list.scrollTop / ROW_HEIGHT) - 5, 0);
  const inSight = view.rows.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 10);
  byId("rows").style.cssText = `height: ${view.rows.length * ROW_HEIGHT}px; padding-top: ${first * ROW_HEIGHT}px`;
  byId("rows").replaceChildren(...inSight.map(rowOf));
  list.setAttribute("aria-activedescendant", `row-${view.chosen?.row}`);
}

function rowOf(pair) {
  const decision = decisionOn(pair);
  const classes = ["row", decision, !pair.accepted && "outside"].filter(Boolean).join(" ");
  return html(
    "div",
    {
      id: `row-${pair.row}`,
      class: classes,
      role: "option",
      "aria-selected": pair === view.chosen,
      onclick: () => choose(pair),
    },
    html("span", {}, { accept: "✓", reject: "✕" }[decision]),
    named("source", pair.source),
    named("target", pair.target),
    html("small", {}, pair.type),
    html("small", { class: "number" }, formatCount(pair.source_count)),
    html("span", { class: "number" }, formatScore(pair.score)),
  );
}

function choose(pair) {
  view.chosen = pair;
  const [list, top] = [byId("list"), view.rows.indexOf(pair) * ROW_HEIGHT];
  const showingNext = top + (1 + ROWS_AHEAD) * ROW_HEIGHT - list.clientHeight;
  if (top >= 0) list.scrollTop = Math.min(Math.max(list.scrollTop, showingNext), top);
  drawRows();
  byId("download").disabled = !decisions.size;
  byId("download").textContent = `Download decisions${decisions.size ? ` (${formatCount(decisions.size)})` : ""}`;
  showPair(pair);
}

function move(rows) {
  const place = view.rows.indexOf(view.chosen) + rows;
  choose(view.rows[Math.max(Math.min(place, view.rows.length - 1), 0)] ?? view.chosen);
}
