// The reviewer's decisions, kept in the browser until they are downloaded for the next run.
//
// They are a list of steps, laid over the decisions that the run was given. A step is one key's worth of changes, each
// [row, "accept"], [row, "reject"], [row, "reject", correction] or [row, "type", type].

const STORAGE_KEY = `crossnym review ${summary.run}`;
const oneLine = (name) => name.replace(/[\0\t-\r\x1c-\x1e\x85\u2028\u2029]+/g, " ");
const keyOf = (source, target) => `${oneLine(source)}\t${oneLine(target)}`;
const wordFor = (accepted) => (accepted ? "accept" : "reject");

/** The given decisions on pairs that are no row of this page. */
const givenElsewhere = new Map(summary.decisions.map(([source, target, yes]) => [keyOf(source, target), wordFor(yes)]));
const verdicts = new Map();
const corrections = new Map();
const types = new Map();
let steps = [];
let unsaved = false;

const decisionOn = (pair) => verdicts.get(pair.row);
const correctionOf = (pair) => corrections.get(pair.row);
const typeOf = (pair) => types.get(pair.source) ?? pair.type;
const isWaiting = (pair) => pair.doubtful && !decisionOn(pair);
const rowFor = (pair, target) => pair.group.find((other) => other.target === target);

function decisionOnCandidate(pair, target) {
  if (pair.group.some((other) => correctionOf(other) === target)) return "accept";
  const row = rowFor(pair, target);
  return row ? decisionOn(row) : givenElsewhere.get(keyOf(pair.source, target));
}

function apply(changes) {
  for (const [row, word, value] of changes) {
    if (word === "type") types.set(pairs[row].source, value);
    else {
      verdicts.set(row, word);
      value ? corrections.set(row, value) : corrections.delete(row);
    }
  }
}

function replay() {
  for (const state of [verdicts, corrections, types]) state.clear();
  for (const [source, type] of summary.correctedTypes) types.set(source, type);
  apply(listed.given.map(([row, yes]) => [row, wordFor(yes)]));
  for (const changes of steps) apply(changes);
}

function restore() {
  try {
    steps = (JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? []).filter((step) => step.every(([row]) => pairs[row]));
  } catch {
    // Some browsers give local files no storage.
  }
  replay();
}

function save() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(steps));
    unsaved = false;
  } catch {
    unsaved = true;
  }
}

function take(changes) {
  if (!changes.length) return;
  steps.push(changes);
  apply(changes);
  save();
}

/** Take back the last step, and return the pair that it began with. */
function undo() {
  const changes = steps.pop();
  replay();
  save();
  return changes && pairs[changes[0][0]];
}

// What each action changes.

const accepting = (rows) => rows.map((pair) => [pair.row, "accept"]);
const rejecting = (rows) => rows.map((pair) => [pair.row, "reject"]);
const keepingOnly = (pair) => [...accepting([pair]), ...rejecting(pair.group.filter((other) => other !== pair))];
const retyping = (pair, type) => [[pair.row, "type", type]];

/** Accept `target` for a pair's source, which rejects the pair if that is another. */
function choosing(pair, target) {
  const row = rowFor(pair, target);
  if (!row) return [[pair.row, "reject", target]];
  return row === pair ? accepting([pair]) : [...rejecting([pair]), ...accepting([row])];
}
