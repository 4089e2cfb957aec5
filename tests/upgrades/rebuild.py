"""Have a release write the fixtures that later ones must read: `python tests/upgrades/rebuild.py 4fc32f4 0.1.0`.

It needs git, Java, Chromium, and GraphFrames' jars from Maven Central or from where CROSSNYM_TEST_JARS says.
All input is model-written: the head of the demo corpus, and the names below.
"""

import io
import itertools
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import pyarrow.compute as pc
import pyarrow.parquet as pq
from playwright.sync_api import sync_playwright

HERE = Path(__file__).resolve().parent
HOME = "/FIXTURE"
"""Stands for the folder that the archive is unpacked in."""
ARTICLES = 50
PEOPLE = [
    ("Dibelo", "迪贝洛"),
    ("Dorado", "多拉多"),
    ("Ferrano", "费拉诺"),
    ("Halvorsen", "哈尔沃森"),
    ("Kaminer", "卡米纳"),
    ("Marta", "玛尔塔"),
    ("Mutanga", "穆坦加"),
    ("Rafael", "拉斐尔"),
]
SYLLABLES = {"di": "迪", "be": "贝", "lo": "洛", "ra": "拉", "do": "多", "ka": "卡", "mi": "米"}
SENTENCES = [("red boat", "红 船"), ("red car", "红 车"), ("old boat", "旧 船"), ("old car", "旧 车")]


class Release:
    def __init__(self, commit, folder):
        self.code, self.home = folder / "code", folder / "home"
        self.home.mkdir()
        self.code.mkdir()
        packed = subprocess.run(["git", "archive", commit], cwd=HERE.parents[1], capture_output=True, check=True)
        subprocess.run(["tar", "-x"], input=packed.stdout, cwd=self.code, check=True)

    def python(self, *arguments):
        environment = os.environ | {"PYTHONPATH": str(self.code / "lib")}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.check_output(command, cwd=self.home, env=environment, encoding="utf-8")

    def run(self, words, *more):
        return self.python("-m", "crossnym", *words.split(), *more)

    def write(self, name, rows):
        (self.home / name).parent.mkdir(exist_ok=True)
        (self.home / name).write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")


def write_inputs(release):
    shutil.copy(release.code / "conf" / "example.toml", release.home / "settings.toml")
    for side, code in enumerate(("en", "zh")):
        lines = (release.code / f"lib/crossnym/cli/data/demo.{code}.jsonl").read_text("utf-8").splitlines()
        release.write(f"{code}.jsonl", ([line] for line in lines[:ARTICLES]))
        release.write(f"{code}/entities.tsv", [("id", "name"), *enumerate(names[side] for names in PEOPLE)])
        release.write(f"{code}/edges.tsv", [("src", "dst"), *((0, other) for other in range(1, len(PEOPLE)))])
    release.write("gold.tsv", PEOPLE)
    coined = itertools.permutations(SYLLABLES, 3)
    release.write("pairs.tsv", (("".join(name).title(), "".join(map(SYLLABLES.get, name))) for name in coined))
    release.write("sentences.tsv", SENTENCES * 5)
    english = [[("ask", "O"), (name, "B-PER"), (".", "O"), ()] for name, _ in PEOPLE]
    chinese = [
        [("请", "O"), ("问", "O"), (name[0], "B-PER"), *((rest, "I-PER") for rest in name[1:]), ("。", "O"), ()]
        for _, name in PEOPLE
    ]
    for code, sentences in (("en", english), ("zh", chinese)):
        release.write(f"{code}.conll", (row for sentence in sentences * 5 for row in sentence))


def train(release):
    release.run("train transliteration pairs.tsv --out transliteration.npz")
    release.run("train generator pairs.tsv --out generator.npz")
    release.run("train dictionary sentences.tsv --out dictionary.tsv")
    for code in ("en", "zh"):
        release.run(f"train tagger {code}.conll --language {code} --out tagger-{code}.npz")


def review(release):
    """Accept the first pair, reject the second and correct the third, in the release's own page."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto((release.home / "results" / "report.html").as_uri())
        page.keyboard.type("arc某某\n")
        with page.expect_download() as download:
            page.keyboard.press("d")
        download.value.save_as(release.home / "decisions.tsv")


def mine(release):
    command = f"mine --source {release.home}/en.jsonl --target {release.home}/zh.jsonl --conf settings.toml"
    release.run(command, "--out", "results", "--master", "local[1]")
    review(release)


def outputs(release):
    """Return the columns of every table, and what the commands print for programs."""
    jars = ["--jars", os.environ["CROSSNYM_TEST_JARS"]] if "CROSSNYM_TEST_JARS" in os.environ else []
    shutil.copytree(release.home / "results", release.home / "copy")  # so that the workspace holds one run
    release.run("graph copy --out graph --master local[1]", *jars)
    release.run("match-graphs --source en --target zh --out matches --master local[1]")
    columns = {}
    for folder in ("results", "graph", "matches"):
        for name in json.loads((release.home / folder / "run.json").read_bytes())["files"]:
            columns[f"{folder}/{name}"] = columns_of(release.home / folder / name)
    commands = [
        "lookup results Dibelo",
        "diff results results",
        "evaluate results gold.tsv --json",
        "export results --format csv --min-score 0.9995",
        "export results --format jsonl --min-score 0.9995",
        "transliterate Dorado --model generator.npz --top 3",
    ]
    return {"columns": columns, "printed": {command: release.run(command) for command in commands}}


def columns_of(file):
    if file.suffix == ".parquet":
        return [f"{field.name}: {field.type}" for field in pq.read_schema(file)]
    return file.read_text("utf-8").split("\n")[0].split("\t") if file.suffix == ".tsv" else []


def pack(release, archive):
    """Store the files without their dates, their owner or the folder that they were made in."""
    for name in ("copy", "graph", "matches"):
        shutil.rmtree(release.home / name)
    (release.home / "results" / "spark.log").unlink()
    for file in release.home.glob("results/workspace/read_documents-*/*/*.parquet"):
        rows = pq.ParquetFile(file).read()
        moved = pc.replace_substring(rows["file"], str(release.home), HOME)
        pq.write_table(rows.set_column(rows.column_names.index("file"), "file", moved), file)
        file.with_name(f".{file.name}.crc").unlink(missing_ok=True)
    with tarfile.open(archive, "w:xz") as tar:
        for file in sorted(filter(Path.is_file, release.home.rglob("*"))):
            if file.suffix == ".parquet" and str(release.home) in str(pq.read_table(file).to_pydict()):
                sys.exit(f"{file} holds a path of this machine.")
            content = file.read_bytes().replace(bytes(release.home), HOME.encode())
            member = tarfile.TarInfo(file.relative_to(release.home).as_posix())
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))


def rebuild(commit, version):
    with tempfile.TemporaryDirectory() as scratch:
        release = Release(commit, Path(scratch).resolve())
        for step in (write_inputs, train, mine):
            step(release)
        surface = json.loads(release.python(HERE / "surface.py")) | outputs(release)
        (HERE / version).mkdir(exist_ok=True)
        (HERE / version / "surface.json").write_text(_an_entry_a_line(surface), "utf-8")
        pack(release, HERE / version / "stored.tar.xz")


def _an_entry_a_line(surface):
    def part(value):
        if not isinstance(value, dict):
            return json.dumps(value)
        lines = (f"  {json.dumps(key)}: {json.dumps(item, ensure_ascii=False)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + "\n}"

    return "{" + ",\n".join(f'"{name}": {part(value)}' for name, value in surface.items()) + "}\n"


if __name__ == "__main__":
    rebuild(*sys.argv[1:])
