// The run's data, as output/columnar.py writes it.

const ROLES = ["source", "target"];
const byId = (id) => document.getElementById(id);
const summary = JSON.parse(byId("summary").textContent);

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

const pairs = summary.pairs.fields.accepted.map((_, row) => Object.assign(cell(summary.pairs, row), { row }));
const lexicon = pairs.filter((pair) => pair.accepted);
const lexiconBy = Object.fromEntries([...ROLES, "entity_id"].map((key) => [key, once(() => grouped(lexicon, key))]));

// Evidence stays in its columns, and becomes objects only for the pair on the screen.
const details = JSON.parse(byId("details").textContent);
const evidenceRows = Object.fromEntries(
  ROLES.map((role) => [role, once(() => new Map(plain(details[role].fields.name).map((name, row) => [name, row])))]),
);

function evidenceOf(role, name) {
  const row = evidenceRows[role]().get(name);
  return row === undefined ? { examples: [], timeline: [], neighbours: [], days_per_bin: 1 } : cell(details[role], row);
}

const reasonsOf = (pair) => ({ signals: [], neighbours: [], ...cell(details.pairs, pair.row) });
