// The reviewer's decisions, kept in the browser until the folder holds them.
//
// They are a list of steps, laid over the folder's own decisions. A step is one key's worth of changes. A change is
// [source, target, word] with the word accept, reject, add or undecided, [source, target, "reject", correction], or
// [source, target, "type", type]. Changes go by name, so they still hold after the folder has been mined again.

const STORAGE_KEY = `crossnym review ${summary.folder}`;
const wordFor = (accepted) => (accepted ? "accept" : "reject");
const held = new Map(summary.decisions.map(([source, target, yes]) => [keyOf(source, target), wordFor(yes)]));
const heldTypes = new Map(summary.correctedTypes);

const verdicts = new Map();
const corrections = new Map();
const types = new Map();
let steps = [];
/** Whether a step has been taken, or taken back, since the last download. */
let undownloaded = false;
let storageFailed = false;

const plainWord = (word) => (word === "add" ? "accept" : word);
const decisionOn = (pair) => plainWord(verdicts.get(pair.key));
const correctionOf = (pair) => corrections.get(pair.key);
const typeOf = (pair) => types.get(pair.source) ?? pair.type;
const isWaiting = (pair) => pair.doubtful && !decisionOn(pair);
const rowFor = (pair, target) => pair.group.find((other) => other.target === target);

function decisionOnCandidate(pair, target) {
  if (pair.group.some((other) => correctionOf(other) === target)) return "accept";
  return plainWord(verdicts.get(keyOf(pair.source, target)));
}

function apply(changes) {
  for (const [source, target, word, value] of changes) {
    const { key } = pairNamed(source, target);
    if (word === "type") types.set(source, value);
    else {
      word === "undecided" ? verdicts.delete(key) : verdicts.set(key, word);
      value ? corrections.set(key, value) : corrections.delete(key);
    }
  }
}

function replay() {
  for (const state of [verdicts, corrections, types]) state.clear();
  for (const [source, type] of heldTypes) types.set(source, type);
  apply(summary.decisions.map(([source, target, yes]) => [source, target, wordFor(yes)]));
  for (const changes of steps) apply(changes);
}

function isHeld([source, target, word, value]) {
  if (word === "type") return heldTypes.get(source) === value;
  if (value && held.get(keyOf(source, value)) !== "accept") return false;
  return (held.get(keyOf(source, target)) ?? "undecided") === plainWord(word);
}

/** Return the last word on each pair and type, where the folder does not hold it yet. */
function pendingChanges() {
  const subject = ([source, target, word]) => (word === "type" ? source : keyOf(source, target));
  return [...new Map(steps.flat().map((change) => [subject(change), change])).values()].filter((own) => !isHeld(own));
}

function restore() {
  let stored;
  try {
    stored = JSON.parse(localStorage.getItem(STORAGE_KEY));
  } catch {
    // Some browsers give local files no storage.
  }
  steps = stored?.steps ?? [];
  undownloaded = stored?.undownloaded ?? false;
  // What a later run has taken in is the folder's now, and must not come back if it is dropped there.
  if (stored && stored.run < summary.run) {
    steps = pendingChanges().map((change) => [change]);
    save();
  }
  replay();
}

function save() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ run: summary.run, steps, undownloaded }));
    storageFailed = false;
  } catch {
    storageFailed = true;
  }
}

function take(changes) {
  if (!changes.length) return;
  steps.push(changes);
  undownloaded = true;
  apply(changes);
  save();
}

/** Take back the last step, and return the pair that it began with. */
function undo() {
  const changes = steps.pop();
  undownloaded ||= Boolean(changes);
  replay();
  save();
  return changes && pairNamed(...changes[0]);
}

// What each action changes.

const changing = (word) => (rows) => rows.map((pair) => [pair.source, pair.target, word]);
const [accepting, rejecting, clearing] = ["accept", "reject", "undecided"].map(changing);
const correcting = (pair, target) => [[pair.source, pair.target, "reject", target]];
const retyping = (pair, type) => [[pair.source, pair.target, "type", type]];
/** Accept a row as it is shown, which for a corrected row is with its correction. */
const confirming = (pair) => (correctionOf(pair) ? correcting(pair, correctionOf(pair)) : accepting([pair]));
const othersOf = (pair) => pair.group.filter((other) => other !== pair && (!other.extra || decisionOn(other)));
const keepingOnly = (pair) => [...confirming(pair), ...rejecting(othersOf(pair))];

/** Accept `target` for a pair's source, which rejects the pair if that is another. */
function choosing(pair, target) {
  const row = rowFor(pair, target);
  if (!row) return correcting(pair, target);
  return row === pair ? accepting([pair]) : [...rejecting([pair]), ...accepting([row])];
}
