// The list of pairs. Only the rows in sight are in the page, so its length costs nothing.

const ROW_HEIGHT = 34;
const ROWS_AHEAD = 5;
const STATUS = {
  queue: isWaiting,
  lexicon: (pair) => pair.accepted || (pair.extra && decisionOn(pair) === "accept"),
  outside: (pair) => !pair.accepted && !pair.extra,
  all: (pair) => !pair.extra || decisionOn(pair),
  open: (pair) => pair.accepted && !decisionOn(pair),
  reviewed: (pair) => decisionOn(pair) || types.has(pair.source),
};
const doubtful = lexicon.filter((pair) => pair.doubtful);
const view = { sorted: [], rows: [], chosen: undefined, key: undefined, order: 1, hint: "" };

function sortBy(key) {
  const isText = ROLES.includes(key) || key === "type";
  view.order = key === view.key ? -view.order : isText || key === "row" ? 1 : -1;
  view.key = key;
  const compare = isText ? new Intl.Collator(summary.languages[key]?.code).compare : (a, b) => a - b;
  const value = key === "type" ? typeOf : (pair) => pair[key];
  view.sorted = [...pairs].sort((a, b) => view.order * compare(value(a) ?? "", value(b) ?? ""));
  for (const button of byId("columns").querySelectorAll("button")) {
    if (button.dataset.key === key) button.dataset.order = view.order;
    else delete button.dataset.order;
  }
  refilter();
}

/** Return a test of all the filters but the status. */
function filters() {
  const [typed, type] = [byId("search").value.trim(), byId("type").value];
  const [lowest, highest, since] = ["lowest", "highest", "since"].map((id) => byId(id).valueAsNumber);
  const found = typed ? searchFor(typed) : () => true;
  const isNew = (pair) => Number.isNaN(since) || (pair.first_seen !== null && pair.first_seen * DAY >= since);
  const inRange = (score) => !(score < lowest) && !(score > highest);
  const asShown = (score) => (Math.abs(score) < 0.001 ? score : Math.round(1000 * score) / 1000);
  return (pair) => (!type || typeOf(pair) === type) && inRange(asShown(pair.score)) && isNew(pair) && found(pair);
}

/** A source stands where its first row sorts. The queue shows its sure rows too, to compare the doubtful ones with. */
function refilter(preferred) {
  const [fits, status] = [filters(), byId("status").value];
  const fitting = [...view.sorted, ...pairs.slice(view.sorted.length)].filter(fits);
  const wanted = fitting.filter(STATUS[status]);
  const isShown = (pair) => fits(pair) && ((status === "queue" && !pair.extra) || STATUS[status](pair));
  view.rows = [];
  for (const group of new Set(wanted.map((pair) => pair.group))) {
    for (const pair of group) if (group.length === 1 || isShown(pair)) view.rows.push(pair);
  }
  const hidden = byId("search").value.trim() && status === "lexicon" ? fitting.filter(STATUS.outside).length : 0;
  view.hint = hidden ? `; ${formatCount(hidden)} more under “Left out”` : "";
  byId("list").scrollTop = 0;
  choose(view.rows.includes(preferred) ? preferred : view.rows.find(STATUS[status]));
}

/** Choose a pair that the filters may hide, and clear them if they do, so that the keys act on a row in sight. */
function reveal(pair) {
  if (!pair || view.rows.includes(pair)) return choose(pair ?? view.chosen);
  refilter(pair);
  if (view.chosen === pair) return;
  for (const id of ["search", "type", "lowest", "highest", "since"]) byId(id).value = "";
  byId("status").value = STATUS.lexicon(pair) ? "lexicon" : "all";
  refilter(pair);
}

function drawRows() {
  const list = byId("list");
  const first = Math.max(Math.floor(list.scrollTop / ROW_HEIGHT) - 5, 0);
  const inSight = view.rows.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 10);
  byId("rows").style.cssText = `height: ${view.rows.length * ROW_HEIGHT}px; padding-top: ${first * ROW_HEIGHT}px`;
  byId("rows").replaceChildren(...inSight.map((pair, place) => rowOf(pair, view.rows[first + place - 1])));
  list.setAttribute("aria-activedescendant", `row-${view.chosen?.row}`);
}

function rowOf(pair, above) {
  const correction = correctionOf(pair);
  const state = correction ? "mended" : (decisionOn(pair) ?? (pair.doubtful ? "doubtful" : ""));
  const classes = ["row", state, !pair.accepted && "outside", above?.group === pair.group ? "follows" : "opens"];
  const lang = summary.languages.target.code;
  return html(
    "div",
    {
      id: `row-${pair.row}`,
      class: classes.filter(Boolean).join(" "),
      role: "option",
      "aria-selected": pair === view.chosen,
      onclick: () => choose(pair),
    },
    html("span", { title: correction ? "corrected" : state }, { accept: "✓", mended: "✎", reject: "✕", doubtful: "?" }[state]),
    named("source", pair.source),
    html(
      "span",
      { class: "pick" },
      html("span", { lang, class: "target own" }, pair.target),
      correction && html("ins", { lang }, correction),
    ),
    html("small", { class: types.has(pair.source) ? "type corrected" : "type" }, typeOf(pair)),
    html("small", { class: "number" }, formatCount(pair.source_count)),
    html("span", { class: "number" }, formatScore(pair.score)),
  );
}

const undecidedRows = () => view.rows.filter((pair) => !pair.extra && !decisionOn(pair));

function drawProgress() {
  const [left, open, count] = [doubtful.filter(isWaiting).length, undecidedRows().length, decisionCount()];
  const rows = `doubtful ${doubtful.length === 1 ? "row" : "rows"}`;
  byId("left").textContent = doubtful.length
    ? `${formatCount(left)} of ${formatCount(doubtful.length)} ${rows} left`
    : "No row is doubtful";
  Object.assign(byId("done"), { hidden: !doubtful.length, max: doubtful.length || 1, value: doubtful.length - left });
  byId("tally").textContent = `${formatCount(view.rows.length)} shown${view.hint}`;
  byId("accept-all").disabled = !open;
  byId("accept-all").replaceChildren(html("kbd", {}, "⇧A"), ` Accept all ${formatCount(open)}`);
  byId("download").disabled = !count;
  byId("download").textContent = `Download decisions${count ? ` (${formatCount(count)})` : ""}`;
  byId("unkept").hidden = !(storageFailed && undownloaded);
  const pending = pendingChanges().length;
  const decisions = `${formatCount(pending)} ${pending === 1 ? "decision" : "decisions"}`;
  const state = undownloaded ? "not saved yet" : "downloaded, to be given to crossnym apply";
  Object.assign(byId("unsaved"), { hidden: !pending, textContent: `${decisions} ${state}` });
}

function choose(pair) {
  if (pair !== view.chosen) byId("pair").scrollTop = 0;
  view.chosen = pair;
  const [list, top] = [byId("list"), view.rows.indexOf(pair) * ROW_HEIGHT];
  const showingNext = top + (1 + ROWS_AHEAD) * ROW_HEIGHT - list.clientHeight;
  if (top >= 0) list.scrollTop = Math.min(Math.max(list.scrollTop, showingNext), top);
  drawRows();
  drawProgress();
  showPair(pair);
}

function move(rows) {
  const place = view.rows.indexOf(view.chosen) + rows;
  choose(view.rows[Math.max(Math.min(place, view.rows.length - 1), 0)] ?? view.chosen);
}

/** Go on from a decision: to the next row that it did not touch, or in the queue to the next one that waits. */
function advance(changes) {
  const [here, touched] = [view.rows.indexOf(view.chosen), new Set(changes.map((change) => keyOf(...change)))];
  const isQueue = byId("status").value === "queue";
  const next = view.rows.find((pair, place) => place > here && (isQueue ? isWaiting(pair) : !touched.has(pair.key)));
  choose(next ?? (isQueue ? view.rows.find(isWaiting) : undefined) ?? view.chosen);
}
