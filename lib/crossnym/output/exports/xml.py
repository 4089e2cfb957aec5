"""Translation memories and term bases, for translators' tools."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from crossnym import __version__
from crossnym.output.exports.batch import Batch
from crossnym.output.results import by_source

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_BASIC_CONSTRAINTS = "TBXBasicXCSV02.xcs"


def tmx(batch: Batch) -> bytes:
    """TMX 1.4b, with a translation unit for each pair."""
    root = Element("tmx", version="1.4")
    header = {
        "creationtool": "crossnym",
        "creationtoolversion": __version__,
        "segtype": "phrase",
        "o-tmf": "crossnym",
        "adminlang": "en",
        "srclang": batch.source_language,
        "datatype": "plaintext",
    }
    SubElement(root, "header", header)
    body = SubElement(root, "body")
    for pair in batch.pairs:
        unit = SubElement(body, "tu")
        for name, value in (("type", pair.type), ("score", pair.score), ("extent", pair.extent)):
            SubElement(unit, "prop", type=f"x-{name}").text = str(value)
        for code, text in ((batch.source_language, pair.source), (batch.target_language, pair.target)):
            _nested(SubElement(unit, "tuv", {_LANGUAGE: code}), "seg").text = text
    return _document(root)


def tbx(batch: Batch) -> bytes:
    """TBX-Basic in its 2008 form, which is the one that most tools read, with an entry for each source."""
    root = Element("martif", {"type": "TBX-Basic", _LANGUAGE: "en"})
    header = SubElement(root, "martifHeader")
    _nested(header, "fileDesc", "sourceDesc", "p").text = f"Names mined by crossnym {__version__}"
    SubElement(SubElement(header, "encodingDesc"), "p", type="XCSURI").text = _BASIC_CONSTRAINTS
    body = _nested(root, "text", "body")
    for number, (source, rows) in enumerate(by_source(batch.pairs).items(), 1):
        entry = SubElement(body, "termEntry", id=f"name{number}")
        SubElement(entry, "note").text = rows[0].type
        _term(SubElement(entry, "langSet", {_LANGUAGE: batch.source_language}), source)
        targets = SubElement(entry, "langSet", {_LANGUAGE: batch.target_language})
        for pair in rows:
            SubElement(_term(targets, pair.target), "note").text = f"score {pair.score}, {pair.extent}"
    return _document(root)


def _term(language: Element, text: str) -> Element:
    group = SubElement(language, "tig")
    SubElement(group, "term").text = text
    SubElement(group, "termNote", type="partOfSpeech").text = "properNoun"
    return group


def _nested(parent: Element, *tags: str) -> Element:
    for tag in tags:
        parent = SubElement(parent, tag)
    return parent


def _document(root: Element) -> bytes:
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"
