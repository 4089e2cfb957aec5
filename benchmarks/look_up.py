"""The baseline that mining must beat: each gold name's CC-CEDICT entry that the target corpus uses most.

python -m benchmarks.look_up news2020
"""

import gzip
import json
from collections import defaultdict

import pyarrow as pa

from benchmarks.paper_scores import arguments
from crossnym.evaluation.metrics import MODES, figures, judged, source_key
from crossnym.languages import language
from crossnym.models import cedict
from crossnym.readers.word_lists import read_gold


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("corpus")
    options = parser.parse_args()
    folder, listed = options.data / options.corpus, defaultdict(list)
    files = [*folder.glob("zh.jsonl.gz"), *folder.glob("zh/*.jsonl.gz")]
    text = "\n".join(
        json.loads(line)["text"] for file in files for line in gzip.decompress(file.read_bytes()).splitlines()
    )
    for entry in cedict.bundled("en-zh"):
        if entry.is_name and len(entry.target) > 1:
            listed[source_key(entry.source)].append(entry.target)
    gold = read_gold(folder / "gold.tsv", language("en"), language("zh"))
    rows = [(name.source, target, text.count(target)) for name in gold for target in listed[source_key(name.source)]]
    lexicon = pa.table(list(zip(*rows, strict=True)), names=["source", "target", "score"])
    for mode in MODES:
        print(mode, figures(judged(lexicon, gold, mode, threshold=1)))


if __name__ == "__main__":
    main()
