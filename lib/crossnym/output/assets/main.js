// The keyboard and the controls.

function review(changes) {
  take(changes);
  advance(changes);
}

/** Return a key's action, given what it changes about the chosen pair. */
const onChosen = (changing) => () => view.chosen && review(changing(view.chosen));

function retype(type) {
  if (!view.chosen) return;
  take(retyping(view.chosen, type));
  choose(view.chosen);
  byId("list").focus();
}

const nextType = (pair) => summary.types[(summary.types.indexOf(typeOf(pair)) + 1) % summary.types.length];

function acceptAll() {
  take(accepting(undecidedRows()));
  choose(view.chosen);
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
  a: onChosen((pair) => accepting([pair])),
  A: (event) => (event.shiftKey ? acceptAll() : KEYS.a()), // Caps Lock must not accept everything
  r: onChosen((pair) => rejecting([pair])),
  o: onChosen(keepingOnly),
  t: () => view.chosen && retype(nextType(view.chosen)),
  c: askForCorrection,
  u: () => choose(undo() ?? view.chosen),
  d: download,
  "/": () => byId("search").select(),
};

/** Return what the keys do where they were pressed: in a field, nearly all of them are the field's own. */
function keysIn(element) {
  const leave = () => byId("list").focus();
  const finish = (target) => () => {
    leave();
    target ? review(choosing(view.chosen, target)) : choose(view.chosen);
  };
  if (element.id === "correction") return { Enter: finish(element.value.trim().replace(/\s+/g, " ")), Escape: finish() };
  if (element.id === "search") return { ...MOVES, Enter: leave, Escape: leave };
  return element.matches("input, select") ? { Enter: leave, Escape: leave } : KEYS;
}

addEventListener("keydown", (event) => {
  if (byId("pairs").hidden || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = keysIn(event.target)[event.key];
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
// Or the next `a` would pick "All" instead of accepting a pair.
byId("filters").addEventListener("change", ({ target }) => target.matches("select") && byId("list").focus());
byId("columns").addEventListener("click", ({ target }) => target.dataset.key && sortBy(target.dataset.key));
byId("list").addEventListener("scroll", drawRows);
byId("download").addEventListener("click", download);
byId("accept-all").addEventListener("click", acceptAll);
addEventListener("resize", drawRows);
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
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
