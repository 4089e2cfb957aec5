import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossnym.kernels.trie import Trie
from crossnym.languages import language
from crossnym.models.phrases import PackedGlossary, Phrases, Translations, atoms


@pytest.mark.parametrize(("code", "glue", "most"), [("en", " ", 4), ("zh", "", 8)])
@given(names=st.lists(st.text("种子行 -·Ab5", max_size=12), max_size=5))
def test_the_phrases_of_names_are_their_runs_of_atoms(code, glue, most, names):
    keys = [atoms(name, language(code)).keys for name in names]
    runs = [
        (name, glue.join(own[start:end]), (end - start) / len(own))
        for name, own in enumerate(keys)
        for start in range(len(own))
        for end in range(start + 1, len(own) + 1)
    ]
    asked = sorted({run for _, run, _ in runs} | {"a", "种子", "b 5"})
    found = zip(*(column.tolist() for column in Phrases(names, language(code)).find(Trie(asked))), strict=True)
    expected = [run for run in runs if round(run[2] * len(keys[run[0]])) <= most]
    assert sorted((name, asked[at], share) for name, at, share in found) == sorted(expected)


def test_a_packed_glossary_reads_as_the_one_that_it_was_made_of():
    entries = {"norway": {"挪威": 1.0, "那威": 1.0}, "chile": {"智利": 1.0}}
    assert dict(PackedGlossary(entries)) == entries
    assert ("peru" in PackedGlossary(entries), PackedGlossary({}).get("peru", 0)) == (False, 0)


def test_translations_are_looked_for_in_one_list_of_names_after_another():
    pairs = [("bank", "银行"), ("seed", "种子"), ("walk", "行"), ("banking", "银行"), ("5G network", "5G网络")]
    zh = language("zh")
    translations = Translations.by_phrase(pairs, zh)
    assert list(translations.within(Phrases(["挪威银行"], zh))) == [pairs[0], pairs[2], pairs[3]]
    assert list(translations.within(Phrases(["5G网络局"], zh), also={"种子"})) == [pairs[1], ("5G network", "5g网络")]


def test_a_translation_with_latin_capitals_is_found_inside_a_name():
    zh = language("zh")
    translations = Translations.by_phrase([("DNA test", "DNA检测")], zh)
    assert list(translations.within(Phrases(["国家DNA检测中心"], zh))) == [("DNA test", "dna检测")]
