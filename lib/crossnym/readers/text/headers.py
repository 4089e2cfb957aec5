"""What the header of a word list calls its columns."""

import re
from collections.abc import Sequence

from crossnym.languages import Language
from crossnym.languages.han_script.simplification import simplified
from crossnym.readers.text.delimited import heading

SYNONYMS = {
    "source": "source src sourceterm sourcename sourcetext sourceword term name word headword 原文 源语言 原名 外文 "
    "外文名 外文名称 源术语 源文本",
    "target": "full target targets tgt trg targetterm targetname targettext targetword translation translations "
    "transliteration meaning 译文 译名 目标语言 翻译 目标术语 目标文本",
    "surname": "surname lastname familyname",
    "given": "givenname givennames firstname firstnames forename forenames given",
    "middle": "middlename middlenames patronymic",
    "weight": "weight probability prob p score count frequency freq",
    "decision": "decision verdict",
    "type": "type",
    "partial": "partial",
    "source_count": "sourcecount",
    "full_count": "fullcount",
    "partial_count": "partialcount",
}
_BESIDE_A_LANGUAGE = (
    "(?:names?|terms?|labels?|titles?|text|words?|translations?|full|preferred|official|source|target|entity|in"
    "|simplified|traditional|han[st]|us|gb|uk|cn|tw|hk|fr|ru|jp"
    "|名称|名字|全称|译名|译文|原名|原文|翻译|术语|词条|词汇|姓名|人名|地名|机构|单位|标准|规范|简体|繁体|正体|名|词)*"
)


def named_columns(cells: Sequence[str], source: Language, target: Language) -> dict[str, int]:
    """Return the place of each column that a row seems to name, by the keys of `SYNONYMS`."""
    names = {simplified(heading(cell)): place for place, cell in reversed(list(enumerate(cells)))}
    places = {
        field: place
        for field, words in SYNONYMS.items()
        if (place := next((names[word] for word in words.split() if word in names), None)) is not None
    }
    for side, language in (("source", source), ("target", target)):
        own = "|".join(map(simplified, (language.code, language.name.lower(), *language.headings.split())))
        pattern = re.compile(f"{_BESIDE_A_LANGUAGE}(?:{own}){_BESIDE_A_LANGUAGE}")
        if found := [place for name, place in names.items() if len(name) < 40 and pattern.fullmatch(name)]:
            places[side] = min(found)
    if "surname" in places and "target" in places:
        # Beside a surname, a column that is called name holds the given name, unless another one does.
        if "source" not in places and "given" in places:
            return places | {"source": places["given"]}
        if "given" not in places and places.get("source", -1) == names.get("name"):
            return places
    places = {field: place for field, place in places.items() if field not in ("surname", "given", "middle")}
    return {} if places.get("source", -1) == places.get("target") else places
