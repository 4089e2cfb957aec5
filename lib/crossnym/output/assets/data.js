// The run's data, as output/columnar.py writes it.

const ROLES = ["source", "target"];
const byId = (id) => document.getElementById(id);
const [summary, listed] = JSON.parse(byId("summary").textContent);
const oneLine = (name) => name.replace(/[\0\t-\r\x1c-\x1e\x85\u2028\u2029]+/g, " ");
const keyOf = (source, target) => `${oneLine(source)}\t${oneLine(target)}`;

function cell(column, row) {
  if (Array.isArray(column)) return column[row];
  if (column.codes) return column.labels[column.codes[row]];
  if (column.offsets) {
    const start = column.offsets[row];
    return Array.from({ length: column.offsets[row + 1] - start }, (_, place) => cell(column.items, start + place));
  }
  const record = {};
  for (const name in column.fields) record[name] = cell(column.fields[name], row);
  return record;
}

const plain = (column) => (column.codes ? column.codes.map((code) => column.labels[code]) : column);

function once(compute) {
  let value;
  return () => (value ??= compute());
}

function grouped(items, key) {
  const groups = new Map();
  for (const item of items) groups.get(item[key])?.push(item) ?? groups.set(item[key], [item]);
  return groups;
}

/** Every row, in the order in which they deserve review. A source's rows stand together, and share one `group`. */
const pairs = listed.rows.fields.accepted.map((_, row) => ({ row }));
for (const [name, column] of Object.entries(listed.rows.fields)) {
  plain(column).forEach((value, row) => (pairs[row][name] = value));
}
for (const pair of pairs) {
  const before = pairs[pair.row - 1];
  pair.group = before?.source === pair.source ? before.group : [];
  pair.group.push(pair);
  pair.key = keyOf(pair.source, pair.target);
}
const groups = once(() => new Map(pairs.map((pair) => [oneLine(pair.source), pair.group])));

/** Return the row of two names. A pair that was decided on or added is given one, if the run lists none. */
function pairNamed(source, target) {
  const [key, group] = [keyOf(source, target), groups().get(oneLine(source)) ?? []];
  const known = group.find((pair) => pair.key === key);
  if (known) return known;
  const { type = null, source_count = null } = group[0] ?? {};
  const pair = { row: pairs.length, extra: true, source, target, key, group, type, source_count, first_seen: null };
  groups().set(oneLine(source), group);
  group.push(pair);
  pairs.push(pair);
  return pair;
}

const lexicon = pairs.filter((pair) => pair.accepted);
const lexiconBy = Object.fromEntries([...ROLES, "entity_id"].map((key) => [key, once(() => grouped(lexicon, key))]));

// Evidence comes in compressed blocks of rows. The last rows of a large run have none.
const packed = document.querySelectorAll("script.evidence");
const unpacking = new Map();
const unpacked = new Map();
const blockOf = (pair) => Math.floor(pair.row / summary.blockRows);
const hasEvidence = (pair) => !pair.extra && blockOf(pair) < packed.length;

async function unpack(number) {
  const text = atob(packed[number].textContent);
  const bytes = new Uint8Array(text.length).map((_, place) => text.charCodeAt(place));
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  unpacked.set(number, await new Response(stream).json());
}

/** Call `use` with all that is known of a pair: at once if its block is unpacked, and otherwise as soon as it is. */
function withEvidence(pair, use) {
  const number = blockOf(pair);
  if (!hasEvidence(pair)) return;
  if (unpacked.has(number)) return use(evidenceIn(unpacked.get(number), pair));
  if (!unpacking.has(number)) unpacking.set(number, unpack(number));
  unpacking.get(number).then(() => withEvidence(pair, use));
}

function evidenceIn(block, pair) {
  const side = (role) => {
    const row = plain(block[role].fields.name).indexOf(pair[role]);
    return row < 0 ? { examples: [], timeline: [], neighbours: [], days_per_bin: 1 } : cell(block[role], row);
  };
  const sides = Object.fromEntries(ROLES.map((role) => [role, side(role)]));
  return { signals: [], neighbours: [], ...cell(block.pairs, pair.row % summary.blockRows), sides };
}
