// decisions.tsv, as readers/decisions.py reads it.

const NEEDS_APOSTROPHE = /^[-=+@#']/; // or a spreadsheet would see a formula, and the reader a comment

/** Return the word on each pair, by its `keyOf`. Those that the folder holds and that were taken back are listed too. */
function allDecisions() {
  const takenBack = [...held.keys()].filter((key) => !verdicts.has(key)).map((key) => [key, "undecided"]);
  const corrected = [...corrections].map(([key, target]) => [keyOf(key.split("\t")[0], target), "accept"]);
  return new Map([...takenBack, ...verdicts, ...corrected]);
}

const decisionCount = () => allDecisions().size + types.size;

/** Write the oldest format that can hold the decisions, so that as many releases as possible read the file. */
function decisionsFile() {
  const rows = [
    ...[...allDecisions()].map(([key, word]) => [...key.split("\t"), word]),
    ...[...types].map(([source, type]) => [oneLine(source), "", "", type]),
  ];
  const needsThird = rows.some(([, , word]) => word === "add" || word === "undecided");
  const needsSecond = types.size > 0 || rows.some((cells) => cells.some((text) => NEEDS_APOSTROPHE.test(text)));
  const format = needsThird ? 3 : needsSecond ? 2 : 1;
  const header = ["source", "target", "decision", ...(format > 1 ? ["corrected_type"] : [])];
  const written = (text = "") => {
    const guarded = text.replace(NEEDS_APOSTROPHE, "'$&");
    return guarded.includes('"') ? `"${guarded.replaceAll('"', '""')}"` : guarded;
  };
  const lines = [header, ...rows].map((cells) => header.map((_, place) => written(cells[place])).join("\t"));
  return `# crossnym decisions, format ${format}\n${lines.join("\n")}\n`;
}

function download() {
  if (!decisionCount()) return;
  const href = URL.createObjectURL(new Blob([decisionsFile()], { type: "text/tab-separated-values" }));
  html("a", { href, download: "decisions.tsv" }).click();
  undownloaded = false;
  save();
  drawProgress();
}
