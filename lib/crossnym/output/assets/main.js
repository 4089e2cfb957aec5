// The keyboard and the controls.

/** Decide on the chosen pair, as `decide` does, and go on to the next. */
function review(target) {
  if (!view.chosen) return;
  decide(view.chosen, target);
  move(1);
}

function askForCorrection() {
  byId("correction")?.removeAttribute("hidden");
  byId("correction")?.focus();
}

function chooseRival(place) {
  const rival = view.chosen && reasonsOf(view.chosen).rivals[place];
  if (rival) review(rival.target);
}

const MOVES = { ArrowDown: () => move(1), ArrowUp: () => move(-1), PageDown: () => move(15), PageUp: () => move(-15) };
const KEYS = {
  ...MOVES,
  ...Object.fromEntries([..."1234567890"].map((digit, place) => [digit, () => chooseRival(place)])),
  j: MOVES.ArrowDown,
  k: MOVES.ArrowUp,
  Home: () => move(-Infinity),
  End: () => move(Infinity),
  a: () => review(view.chosen?.target),
  r: () => review(),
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
    target ? review(target) : choose(view.chosen);
  };
  if (element.id === "correction") return { Enter: finish(element.value.trim()), Escape: finish() };
  if (element.id === "search") return { ...MOVES, Enter: leave, Escape: leave };
  return element.matches("input, select") ? { Enter: leave, Escape: leave } : KEYS;
}

addEventListener("keydown", (event) => {
  if (byId("pairs").hidden || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = keysIn(event.target)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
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
  ...[...new Set(pairs.map(({ type }) => type))]
    .filter(Boolean)
    .sort()
    .map((type) => html("option", {}, type)),
);
byId("filters").addEventListener("input", refilter);
// Or the next `a` would pick "All" instead of accepting a pair.
byId("filters").addEventListener("change", ({ target }) => target.matches("select") && byId("list").focus());
byId("columns").addEventListener("click", ({ target }) => target.dataset.key && sortBy(target.dataset.key));
byId("list").addEventListener("scroll", drawRows);
byId("download").addEventListener("click", download);
addEventListener("resize", drawRows);

if (!lexicon.length) byId("status").value = "all";
drawRun();
sortBy("score");
