"""Train the transliteration models that ship for languages other than Chinese, both ways, on the open name pairs.

Every pair that holds a word of a gold name of that language is left out.
"""

import re
from pathlib import Path

import crossnym.languages
from benchmarks.paper_scores import arguments
from crossnym.languages import language
from crossnym.models.transliteration import TransliterationModel
from crossnym.readers.word_lists import read_gold, read_pairs

_WORD = re.compile(r"\w+")


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("codes", nargs="*", default=["ru", "ja", "ko", "ar"])
    options, english = parser.parse_args(), language("en")
    data = options.data
    for other in map(language, options.codes):
        gold = (name for path in data.glob(f"*/gold.en-{other.code}.tsv") for name in read_gold(path, english, other))
        barred = {word for name in gold for word in _WORD.findall(name.source.lower())}
        listed = (
            pair for path in data.glob(f"names/open/*.en-{other.code}.*") for pair in read_pairs(path, english, other)
        )
        pairs = sorted({pair for pair in listed if barred.isdisjoint(_WORD.findall(pair[0].lower()))})
        for model in (
            TransliterationModel.train(pairs, english, other),
            TransliterationModel.train([pair[::-1] for pair in pairs], other, english),
        ):
            file = Path(crossnym.languages.__file__).parent / other.code / "data" / f"{model.languages}.npz"
            file.write_bytes(model.to_bytes())
            print(f"{model.languages}: {len(pairs):,} pairs")


if __name__ == "__main__":
    main()
