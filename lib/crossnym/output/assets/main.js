// The keyboard and the controls.

function review(changes) {
  take(changes);
  advance(changes);
}

/** Return a key's action, given what it changes about the chosen pair. */
const onChosen = (changesOf) => () => view.chosen && review(changesOf(view.chosen));

function retype(type) {
  if (!view.chosen) return;
  const inMenu = document.activeElement === byId("retype");
  take(retyping(view.chosen, type));
  choose(view.chosen);
  byId(inMenu ? "retype" : "list").focus();
}

const nextType = (pair) => summary.types[(summary.types.indexOf(typeOf(pair)) + 1) % summary.types.length];

function acceptAll() {
  take(accepting(undecidedRows()));
  choose(view.chosen);
}

const typed = (id) => byId(id)?.value.trim().replace(/\s+/g, " ");

/** Accept the chosen row, or the correction that is being typed for it. */
const accept = onChosen((pair) => (typed("correction") ? choosing(pair, typed("correction")) : confirming(pair)));

function takeBack() {
  if (!view.chosen || !decisionOn(view.chosen)) return;
  take(clearing([view.chosen]));
  choose(view.chosen);
}

function askForName() {
  byId("addition").hidden = false;
  byId("new-source").value ||= view.rows.length ? "" : typed("search");
  byId("new-source").focus();
}

function closeAddition() {
  byId("addition").reset();
  byId("addition").hidden = true;
  byId("list").focus();
}

function addName(event) {
  event.preventDefault();
  const [source, target] = [typed("new-source"), typed("new-target")];
  if (!source || !target) return;
  take([[source, target, "add"]]);
  closeAddition();
  reveal(pairNamed(source, target));
}

function askForCorrection() {
  byId("correction")?.removeAttribute("hidden");
  byId("correction")?.focus();
}

function chooseRival(place) {
  const pair = view.chosen;
  if (!pair) return;
  withEvidence(pair, ({ rivals }) => {
    if (rivals[place] && pair === view.chosen) review(choosing(pair, rivals[place].target));
  });
}

const MOVES = { ArrowDown: () => move(1), ArrowUp: () => move(-1), PageDown: () => move(15), PageUp: () => move(-15) };
const KEYS = {
  ...MOVES,
  ...Object.fromEntries([..."1234567890"].map((digit, place) => [digit, () => chooseRival(place)])),
  j: MOVES.ArrowDown,
  k: MOVES.ArrowUp,
  Home: () => move(-Infinity),
  End: () => move(Infinity),
  a: (event) => (event?.shiftKey ? acceptAll() : accept()),
  x: takeBack,
  n: askForName,
  e: () => byId("pair").focus(),
  r: onChosen((pair) => rejecting([pair])),
  o: onChosen(keepingOnly),
  t: () => view.chosen && retype(nextType(view.chosen)),
  c: askForCorrection,
  u: () => reveal(undo()),
  d: download,
  "/": () => byId("search").select(),
};

const LETTERS = Object.fromEntries(Object.entries(KEYS).filter(([key]) => key.length === 1));

/** Return what the keys do where they were pressed: in a field, nearly all of them are the field's own. */
function keysIn(element) {
  const leave = () => byId("list").focus();
  const finish = (target) => () => {
    leave();
    target ? review(choosing(view.chosen, target)) : choose(view.chosen);
  };
  if (element.id === "correction") return { Enter: finish(typed("correction")), Escape: finish() };
  if (element.id === "search") return { ...MOVES, Enter: leave, Escape: leave };
  if (element.closest("#addition")) return { Escape: closeAddition };
  if (element.matches("input")) return { Enter: leave, Escape: leave };
  // A menu and the evidence keep the keys that move in them. A letter still acts on the chosen row.
  if (element.matches("select, #pair")) return { ...LETTERS, Enter: leave, Escape: leave };
  return KEYS;
}

addEventListener("keydown", (event) => {
  if (byId("pairs").hidden || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = keysIn(event.target)[event.key.length === 1 ? event.key.toLowerCase() : event.key]; // Caps Lock
  if (!action) return;
  event.preventDefault();
  action(event);
});

const tabs = [...document.querySelectorAll("[role=tab]")];
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    for (const other of tabs) {
      other.setAttribute("aria-selected", other === tab);
      byId(other.getAttribute("aria-controls")).hidden = other !== tab;
    }
    drawRows();
  });
}
byId("type").append(
  ...[...new Set([...pairs.map(({ type }) => type), ...summary.types])]
    .filter(Boolean)
    .sort()
    .map((type) => html("option", {}, type)),
);

// A search is for any name, so it leaves the queue, and comes back when it is cleared.
let searchLeftQueue = false;
byId("filters").addEventListener("input", ({ target }) => {
  const status = byId("status");
  if (target === status) searchLeftQueue = false;
  if (target.id === "search" && (target.value ? status.value === "queue" : searchLeftQueue)) {
    searchLeftQueue = Boolean(target.value);
    status.value = searchLeftQueue ? "lexicon" : "queue";
  }
  refilter();
});
byId("add").addEventListener("click", askForName);
byId("addition").addEventListener("submit", addName);
byId("columns").addEventListener("click", ({ target }) => target.dataset.key && sortBy(target.dataset.key));
byId("list").addEventListener("scroll", drawRows);
byId("download").addEventListener("click", download);
byId("accept-all").addEventListener("click", acceptAll);
addEventListener("resize", drawRows);
addEventListener("beforeunload", (event) => storageFailed && undownloaded && event.preventDefault());
// The same report in another tab.
addEventListener("storage", ({ key }) => {
  if (key !== STORAGE_KEY) return;
  restore();
  choose(view.chosen);
});

restore();
byId("status").value = lexicon.some(isWaiting) ? "queue" : lexicon.length ? "lexicon" : "all";
byId("dated").hidden = pairs.every((pair) => pair.first_seen === null);
drawRun();
sortBy("row");
