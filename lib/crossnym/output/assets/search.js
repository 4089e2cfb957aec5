// Finding a name however it is typed: case, accents, spaces, dots and the script of Han characters do not matter.

const USUAL_FORMS = new Map((summary.variants.match(/../g) ?? []).map(([variant, usual]) => [variant, usual]));

const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\p{P}\p{Z}∙⋅]/gu, "")
    .replace(/[\u4e00-\u9fff]/g, (character) => USUAL_FORMS.get(character) ?? character)
    .toLowerCase();
const namesOf = (pair) => `${pair.source}\n${pair.target}\n${pair.written ?? ""}`;
const searchText = (pair) => (pair.folded ??= folded(namesOf(pair)));

/** Return a test of whether a row or its correction holds what was typed. Bare punctuation is sought as it is. */
function searchFor(typed) {
  const query = folded(typed);
  if (!query) return (pair) => `${namesOf(pair)}\n${correctionOf(pair) ?? ""}`.includes(typed);
  return (pair) => searchText(pair).includes(query) || (correctionOf(pair) && folded(correctionOf(pair)).includes(query));
}
