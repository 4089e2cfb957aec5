// decisions.tsv, as readers/decisions.py reads it.

const NEEDS_APOSTROPHE = /^[-=+@#']/; // or a spreadsheet would see a formula, and the reader a comment

/** Return the decisions on pairs that are no row of the page, by their `keyOf`. */
function decisionsElsewhere() {
  const corrected = [...corrections].map(([row, target]) => [keyOf(pairs[row].source, target), "accept"]);
  return new Map([...givenElsewhere, ...corrected]);
}

const decisionCount = () => verdicts.size + decisionsElsewhere().size + types.size;

/** Write format 1, which every release reads, unless the decisions need format 2. */
function decisionsFile() {
  const rows = [
    ...[...verdicts].map(([row, word]) => [oneLine(pairs[row].source), oneLine(pairs[row].target), word]),
    ...[...decisionsElsewhere()].map(([key, word]) => [...key.split("\t"), word]),
    ...[...types].map(([source, type]) => [oneLine(source), "", "", type]),
  ];
  const isSecond = types.size > 0 || rows.some((cells) => cells.some((text) => NEEDS_APOSTROPHE.test(text)));
  const header = ["source", "target", "decision", ...(isSecond ? ["corrected_type"] : [])];
  const written = (text = "") => {
    const guarded = text.replace(NEEDS_APOSTROPHE, "'$&");
    return guarded.includes('"') ? `"${guarded.replaceAll('"', '""')}"` : guarded;
  };
  const lines = [header, ...rows].map((cells) => header.map((_, place) => written(cells[place])).join("\t"));
  return `# crossnym decisions, format ${isSecond ? 2 : 1}\n${lines.join("\n")}\n`;
}

function download() {
  if (!decisionCount()) return;
  const href = URL.createObjectURL(new Blob([decisionsFile()], { type: "text/tab-separated-values" }));
  html("a", { href, download: "decisions.tsv" }).click();
  unsaved = false;
  drawProgress();
}
