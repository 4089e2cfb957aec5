import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.readers.corpus.language_check import likeliest
from crossnym.readers.corpus.records import Reading
from crossnym.readers.corpus.summary import MOST_EXAMPLES, Summary
from crossnym.settings.corpus import CorpusSettings

SENTENCES = {
    "en": "The mayor said that the port would be open by the end of the year.",
    "fr": "Le maire a dit que le port serait ouvert à la fin de la saison.",
    "zh": "市长布雷文（Ana Maria Brevin）说，港口将在年底开放。",
    "ja": "市長は、港が年末までに開かれると述べた。",
    "ru": "Мэр сказал, что порт откроется к концу года.",
    "hi": "महापौर ने कहा कि बंदरगाह साल के अंत तक खुल जाएगा।",
}


def reading(code="en", **settings):
    return Reading(language(code), CorpusSettings(**settings), "source.")


def test_summaries_add_up_in_bounded_space(read):
    documents = read("a.jsonl", "".join(f'{{"text": "{n}", "date": {44000 + n}}}\noops\n' for n in range(1100)))
    whole = Summary.of(documents)
    assert Summary.of(documents[700:]) + Summary.of(documents[:700]) == whole
    assert Summary.model_validate_json(whole.model_dump_json()).examples == whole.examples
    assert (whole.documents, whole.drops, len(whole.examples)) == (1100, {"not JSON": 1100}, MOST_EXAMPLES)
    assert list(map(str, whole.dates)) == ["2020-06-18", "2023-06-22"]


def test_bad_records_warn_up_to_the_share_and_fail_above_it(read):
    summary = Summary.of(read("a.jsonl", '{"text": "x"}\n' * 49 + "oops"))
    [warning] = summary.check("news", reading(max_bad_share=0.02))
    assert "1 of 50 records are bad" in warning
    with pytest.raises(InputError, match=r"a.jsonl, line 50: not JSON.*--set source.max_bad_share=0.02 skips them"):
        summary.check("news", reading())
    with pytest.raises(InputError, match=r"no documents \(1 empty\)"):
        Summary.of(read("a.jsonl", '{"text": ""}')).check("news", reading())


@pytest.mark.parametrize("code", SENTENCES)
def test_each_language_is_told(read, code):
    summary = Summary.of(read("a.txt", SENTENCES[code], code))
    assert likeliest(summary.openings).code == code
    assert summary.check_language("news", reading(code)) == []


@pytest.mark.parametrize(("said", "real"), [("en", "zh"), ("zh", "en"), ("en", "fr"), ("zh", "ja"), ("ru", "en")])
def test_swapped_sides(read, said, real):
    summary = Summary.of(read("a.txt", SENTENCES[real], said))
    with pytest.raises(InputError, match="--source and --target seem to be swapped"):
        summary.check_language("news", reading(said), language(real))
    with pytest.raises(InputError, match=f"is {language(real).name}, not {language(said).name}. Check --languages"):
        summary.check_language("news", reading(said), language("hi"))
    assert summary.check_language("news", reading(said, check_language=False)) == []


def test_a_list_of_names_passes_and_a_mixture_warns(read):
    assert Summary.of(read("a.txt", "Ana de la Cruz\nDe Niro\nLe Pen")).check_language("names", reading()) == []
    mixed = Summary.of(read("a.txt", f"{SENTENCES['en']}\n{SENTENCES['ru']}"))
    assert mixed.check_language("news", reading()) == ["news: only about 50% of the documents are in English."]
