// The reviewer's decisions, kept in the browser until they are downloaded for the next run.

const STORAGE_KEY = `crossnym decisions ${summary.run}`;
const oneLine = (name) => name.replace(/[\0\t-\r\x1c-\x1e\x85\u2028\u2029]+/g, " ");
const keyOf = (source, target) => `${oneLine(source)}\t${oneLine(target)}`;
const wordFor = (accepted) => (accepted ? "accept" : "reject");

function restored() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY));
  } catch {
    return null; // some browsers give local files no storage
  }
}

const decisions = new Map(
  restored() ?? summary.decisions.map(([source, target, yes]) => [keyOf(source, target), wordFor(yes)]),
);
const steps = [];
let unsaved = false;

const decisionOn = ({ source, target }) => (decisions.size ? decisions.get(keyOf(source, target)) : undefined);

/** Return the targets other than the pair's own that the reviewer accepted for its source. */
function correctionsOf({ source, target }) {
  const start = keyOf(source, "");
  const others = [...decisions].filter(([key, word]) => word === "accept" && key.startsWith(start));
  return others.map(([key]) => key.slice(start.length)).filter((other) => other !== oneLine(target));
}

function apply(changes) {
  for (const [key, word] of changes) word ? decisions.set(key, word) : decisions.delete(key);
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify([...decisions]));
  } catch {
    unsaved = true;
  }
}

/** Accept `target` for a pair's source, which rejects the pair if that is another; with no target, only reject it. */
function decide(pair, target) {
  const inLexicon = new Set(
    lexiconBy
      .source()
      .get(pair.source)
      ?.map((row) => oneLine(row.target)),
  );
  const withdrawn = correctionsOf(pair).filter((other) => !inLexicon.has(other));
  const changes = new Map(withdrawn.map((other) => [keyOf(pair.source, other), undefined]));
  changes.set(keyOf(pair.source, pair.target), "reject");
  if (target) changes.set(keyOf(pair.source, target), "accept");
  steps.push({ pair, before: [...changes.keys()].map((key) => [key, decisions.get(key)]) });
  apply(changes);
}

/** Take back the last decision, and return the pair that it was on. */
function undo() {
  const step = steps.pop();
  if (step) apply(step.before);
  return step?.pair;
}

function download() {
  if (!decisions.size) return;
  const lines = [
    "# crossnym decisions, format 1",
    "source\ttarget\tdecision",
    ...[...decisions].map((entry) => entry.join("\t")),
  ];
  const href = URL.createObjectURL(new Blob([`${lines.join("\n")}\n`], { type: "text/tab-separated-values" }));
  html("a", { href, download: "decisions.tsv" }).click();
  unsaved = false;
}

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
