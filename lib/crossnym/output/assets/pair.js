// The chosen pair: its heading, what can be done with it, and its evidence.

const FORMS_NAMED = 12;

function showPair(pair) {
  if (!pair) return byId("pair").replaceChildren(note(whyEmpty()));
  const cards = html("div", { class: "cards" });
  const cause = pair.extra ? "The run does not list this pair." : "This page had no room for this row's evidence.";
  const lack = `${cause} Run: crossnym explain DIR ${shellWord(pair.source)}`;
  byId("pair").replaceChildren(heading(pair), hasEvidence(pair) ? cards : note(lack));
  withEvidence(pair, (evidence) => cards.isConnected && cards.append(...cardsOf(pair, evidence)));
}

const shellWord = (text) => `'${oneLine(text).replaceAll("'", "'\\''")}'`;

function whyEmpty() {
  if (!pairs.length) return "This run found no pairs.";
  const isDone = byId("status").value === "queue" && !lexicon.some(isWaiting);
  return isDone ? "No doubtful row is left." : "No pair fits these filters.";
}

function heading(pair) {
  const facts = [
    !pair.extra && `score ${formatScore(pair.score)}`,
    !pair.extra && `${formatCount(pair.source_count)} and ${formatCount(pair.target_count)} mentions`,
    pair.first_seen !== null && `first seen ${pair.accepted ? "" : "about "}${formatDay(pair.first_seen)}`,
    pair.written && `written ${pair.written}`,
    pair.extent === "partial" && "a longer or shorter form",
    pair.ambiguous && "also a name of something else",
    !pair.accepted && "not in the lexicon",
    correctionOf(pair) && `corrected to ${correctionOf(pair)}`,
  ];
  const forms = [...new Set([...pair.group, ...(lexiconBy.entity_id().get(pair.entity_id) ?? [])])]
    .filter((other) => other !== pair && !other.extra)
    .slice(0, FORMS_NAMED)
    .map((other) => html("button", { onclick: () => reveal(other) }, `${other.source} → ${other.target}`));
  return html(
    "div",
    { class: "title" },
    html(
      "div",
      {},
      html("h2", {}, named("source", pair.source), " → ", named("target", pair.target)),
      html("p", {}, facts.filter(Boolean).join(" · ")),
      forms.length > 0 && html("p", {}, "Also", forms),
    ),
    actions(pair),
    html("input", {
      dir: "auto",
      id: "correction",
      hidden: "",
      maxlength: 1000, // LONGEST_CELL, which the next run would refuse to exceed
      "aria-label": "The right translation",
      placeholder: "Type the right translation, then Enter",
    }),
  );
}

function actions(pair) {
  const action = (key, label, attributes) =>
    html("button", { class: "action", onclick: firstClick(() => KEYS[key]()), ...attributes }, html("kbd", {}, key), ` ${label}`);
  const verdict = (word) => ({ class: `action ${word}`, "aria-pressed": (correctionOf(pair) ? "accept" : decisionOn(pair)) === word });
  const choices = [...new Set([...summary.types, typeOf(pair) ?? ""])].map((type) => html("option", {}, type));
  const type = html("select", { id: "retype", onchange: () => retype(type.value) }, choices);
  type.value = typeOf(pair) ?? "";
  return html(
    "div",
    { class: "actions" },
    action("a", "Accept", verdict("accept")),
    action("r", "Reject", verdict("reject")),
    othersOf(pair).length > 0 && action("o", "Only this", { title: "Keep this row, and reject its source's others" }),
    action("c", "Correct"),
    decisionOn(pair) && action("x", "Take back", { title: "Leave this row undecided" }),
    html("label", { class: "typing" }, html("kbd", {}, "t"), " Type ", type),
  );
}
