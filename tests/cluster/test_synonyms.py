"""The exported synonyms in Lucene, which is what reads them in Solr, with the analyser that docs/output.md gives."""

import re
import subprocess
from xml.etree import ElementTree

from cluster.components import BUILD, HERE, SMALL_JVM, jar
from crossnym.output.exports import export
from crossnym.output.lexicon_text import Pair

STANDARD = "org.apache.lucene.analysis.standard.StandardTokenizerFactory"


def test_a_name_finds_its_translation_only_with_the_documented_tokenizer(tmp_path):
    pair = Pair("Bank of Norland", "诺兰银行", "ORG", 0.9, "full", 1, 1, "1")
    (tmp_path / "names.txt").write_bytes(export([pair], ["en", "zh"], "solr").content)
    jars = [jar(f"org.apache.lucene:lucene-{name}:9.12.3", BUILD / "jars") for name in ("core", "analysis-common")]
    documented = re.search(r"```xml\n(.*?)```", (HERE.parent / "docs/output.md").read_text(), re.DOTALL)[1]

    def tokens(text, left_out=None):
        command = ["java", *SMALL_JVM.split(), "-cp", ":".join(map(str, jars)), HERE / "Synonyms.java", tmp_path]
        for step in ElementTree.fromstring(documented):
            name = re.fullmatch(r"solr\.(\w+?)(?:Tokenizer|Filter)Factory", step.attrib.pop("class"))[1]
            options = [word for option in step.items() if option[0] != left_out for word in option]
            command.append(",".join([name, *options]).replace("solr.StandardTokenizerFactory", STANDARD))
        return set(
            subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout.split()
        )

    assert tokens("诺兰银行") == tokens("bank of Norland") == {"bank", "norland", *"诺兰银行"}
    assert tokens("诺兰银行", left_out="tokenizerFactory") == set("诺兰银行")
