"""A stage's key follows the code, data and libraries that decide its result, and nothing else."""

import ast
import shutil
import subprocess
import sys
from importlib import import_module, metadata
from pathlib import Path

import pytest

import crossnym
from crossnym.api import start_run
from crossnym.engine import code
from crossnym.engine.claims import Claims
from crossnym.settings import Settings
from crossnym.settings.methods import METHODS

PACKAGE = Path(crossnym.__file__).parent
JUDGEMENT = "crossnym.methods.fused.ranker.judge"


def forget():
    for value in vars(code).values():
        if hasattr(value, "cache_clear") and value not in (code._declared, code._inferred):
            value.cache_clear()


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("copy") / "crossnym"
    return shutil.copytree(PACKAGE, folder, ignore=shutil.ignore_patterns("__pycache__"))


@pytest.fixture
def edit(copy, monkeypatch):
    """Add a line to a file in the copy of the package, from which digests are then taken."""
    originals = {}

    def append(name, line="\n_ADDED = 2\n"):
        file = copy / name
        originals.setdefault(file, file.read_bytes())
        file.write_bytes(file.read_bytes() + line.encode())
        monkeypatch.setattr(code, "_SOURCES", dict(code._sources(copy, "crossnym")))
        forget()

    yield append
    for file, content in originals.items():
        file.write_bytes(content)
    monkeypatch.undo()
    forget()


class WiredError(Exception):
    """A method has named its stages, and asks for the first result."""


@pytest.fixture
def stages(spark, tmp_path, monkeypatch):
    """Return the folders, by stage, in which the default method would look for its results."""

    def stop(_):
        raise WiredError

    def wire():
        corpora = (str(PACKAGE / "cli" / "data" / f"demo.{language}.jsonl") for language in ("en", "zh"))
        run = start_run(spark, *corpora, str(tmp_path), Settings())
        with pytest.raises(WiredError):
            import_module(METHODS["fused"].outline).mine(run)
        return {path.partition("/")[0] for path in run.workspace.claims._paths}

    monkeypatch.setattr(Claims, "secure", stop)
    return wire


def names(folders):
    return {folder.rpartition("-")[0] for folder in folders}


@pytest.mark.parametrize(
    ("file", "stale", "still_good"),
    [
        ("methods/fused/ranker/judge.py", {"score_pairs", "conclude"}, {"ingest"}),
        ("languages/zh/data/name-words.en.tsv", {"score_pairs", "conclude"}, set()),
        ("languages/en/data/words.txt", {"ingest", "link_names", "conclude"}, set()),
        ("languages/zh/__init__.py", {"ingest", "conclude"}, set()),
        ("corpus/stages/names.py", {"link_names", "conclude"}, {"ingest"}),
    ],
)
def test_a_change_renames_the_stages_that_depend_on_it(stages, edit, file, stale, still_good):
    before = stages()
    edit(file)
    after = stages()
    assert stale | still_good <= names(before)
    # One language's file leaves the other side's stages of the same name alone.
    assert stale <= names(before - after) if file.startswith("languages/") else not stale & names(before & after)
    assert not still_good & names(before - after)


@pytest.mark.parametrize(("library", "stale"), [("jieba", "ingest"), ("opencc", "ingest")])
def test_so_does_another_version_of_a_library(stages, edit, monkeypatch, library, stale):
    before, version = stages(), metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: "99.0" if name.lower() == library else version(name))
    forget()
    assert {stale, "conclude"} <= names(before - stages())


def test_a_change_to_the_command_line_or_the_report_renames_nothing(stages, edit):
    before = stages()
    for file in ("cli/app.py", "cli/data/README.md", "output/report.py", "output/assets/report.css", "api.py"):
        edit(file)
    assert stages() == before


def test_no_method_reaches_the_command_line_or_the_output():
    reached = set().union(*(code.reached_from(method.outline) for method in METHODS.values()))
    assert not [name for name in reached if name.startswith(("crossnym.cli", "crossnym.output", "crossnym.api"))]


def test_the_patterns_find_every_import_that_the_parser_finds():
    for module, source in code._SOURCES.items():
        for node in ast.walk(ast.parse(source.text)) if module != "crossnym" else ():
            for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
                whole = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
                top = whole.partition(".")[0]
                forms = {whole, whole.rpartition(".")[0]} if top == "crossnym" else {top}
                assert top in sys.stdlib_module_names or forms & code.needs(module), f"{module} imports {whole}"


@pytest.mark.parametrize(
    "line",
    [
        "from .cli import app",
        "from crossnym.cli import (  # two of them\n    options as chosen,\n    app,\n)",
        "def late():\n    import os, crossnym.cli.app as program",
        'importlib.import_module("crossnym.cli.app")',
    ],
)
def test_any_way_to_import_counts(edit, line):
    edit("errors.py", f"\n{line}\n")
    assert "crossnym.cli.app" in code.needs("crossnym.errors")


def test_another_language_and_its_extra_count_for_nothing(stages, edit):
    assert "opencc" in code.reached_from("crossnym.languages.zh")
    assert not {"fugashi", "pymorphy3"} & code.reached_from("crossnym.methods.fused.method")
    before = stages()
    edit("languages/ja/__init__.py")
    assert stages() == before


@pytest.mark.parametrize(("module", "distribution"), [("Stemmer", "PyStemmer"), ("pycrfsuite", "python-crfsuite")])
def test_a_library_may_be_installed_under_another_name(module, distribution):
    assert code._library_version(module) == metadata.version(distribution)


def test_a_library_of_bare_modules_goes_by_the_version_that_it_states(tmp_path, monkeypatch):
    (tmp_path / "unlisted_library.py").write_text('__version__ = "3.1"')
    monkeypatch.syspath_prepend(tmp_path)
    assert code._library_version("unlisted_library") == "3.1"


def test_the_digest_is_the_same_from_a_zip_in_another_folder(copy, tmp_path):
    archive = shutil.make_archive(str(tmp_path / "package"), "zip", copy.parent)
    script = (
        f"import sys; sys.path.insert(0, {archive!r}); from crossnym.engine import code; "
        f"print(code.__file__, code.code_digest({JUDGEMENT!r}))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert printed.split() == [f"{archive}/crossnym/engine/code.py", code.code_digest(JUDGEMENT)]
