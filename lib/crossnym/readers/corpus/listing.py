"""The files that a path names, and the parts in which they are stored."""

import glob
import os
import re
import stat
import zlib
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from crossnym.engine.files import local_path
from crossnym.engine.lazy import fingerprint
from crossnym.errors import InputError
from crossnym.readers.corpus.lake_tables import refuse_lake_tables
from crossnym.readers.text.compression import suffix
from crossnym.settings.formats import FORMATS

TABLE = "table:"
_NOT_CORPUS = re.compile(
    r"(?i)(?:^|/)(?:(?:readme|licen[cs]e|copying|md5sums?)(?:\.\w+)?|thumbs\.db|desktop\.ini)$"
    r"|/(?:dataset_info|dataset_dict|state)\.json$|/cache-\w+\.arrow$"  # beside the data of Hugging Face's datasets
    r"|\.(?:dtd|pdf|png|jpe?g|gif|crc|md5|py|sh|toml|ya?ml|log|bak|lock|cdx)$"
)
_PAGES = (".md", ".markdown", ".html", ".htm")
"""These are notes on a corpus where they lie among other files, and the corpus where most files are such."""
_OWN_PART_FROM = 1 << 20
_MOST_SMALL_PARTS = 256
_MOST_NOTES = 10


class SourceFile(NamedTuple):
    path: str
    """Absolute, with a scheme unless it is on the local file system."""
    size: int
    modified: int
    alone: bool = False
    """Whether the user named this very file."""
    part: str = ""
    changed: int = 0
    """When a local file was last written in any way, which `cp -p` and `touch` cannot set back."""

    @property
    def is_local(self) -> bool:
        return self.path.startswith("/")


class Listing(NamedTuple):
    root: str
    files: list[SourceFile]
    others: list[str]
    """Files that are plainly no part of a corpus, such as a README."""

    @property
    def passed_over(self) -> str | None:
        if not self.others:
            return None
        more = f" and {len(self.others) - 1:,} more" if len(self.others) > 1 else ""
        return f"Passed over {self.others[0]}{more}, as no part of the corpus."

    def columnar(self, given: str) -> str | None:
        """Return parquet or orc if that is the format, and None for text."""
        if given != "auto":
            return None if FORMATS[given].reader else given
        by_ending = {ending: name for name, row in FORMATS.items() if not row.reader for ending in row.endings}
        kinds = {by_ending.get(suffix(file.path)) for file in self.files}
        if len(kinds) > 1:
            raise InputError(
                f"{self.root}: holds Parquet or ORC beside other files. Choose with a pattern: '*.parquet'."
            )
        return kinds.pop()


def listing(root: str, found: Iterable[SourceFile]) -> Listing:
    files = sorted(set(found))
    if [file.path for file in files] == [root]:
        return Listing(root, [files[0]._replace(alone=True)], [])
    files = _without_results(root, files)
    # An LDC disc keeps the text in data/, beside docs/ and dtd/.
    start = f"{root}/data/" if any(file.path.startswith(f"{root}/dtd/") for file in files) else ""
    wanted = [file.path.startswith(start) and not _NOT_CORPUS.search(file.path) for file in files]
    pages = [keep and suffix(file.path) in _PAGES for file, keep in zip(files, wanted, strict=True)]
    if sum(pages) < sum(wanted) and sum(pages) <= max(sum(wanted) / 2, _MOST_NOTES):
        wanted = [keep and not is_page for keep, is_page in zip(wanted, pages, strict=True)]
    if not any(wanted):
        only = f", only such as {files[0].path}" if files else ""
        raise InputError(f"{root}: holds no corpus files{only}. Check the path, or save the articles as text.")
    kept = [file for file, keep in zip(files, wanted, strict=True) if keep]
    return Listing(root, kept, [file.path for file, keep in zip(files, wanted, strict=True) if not keep])


def _without_results(root: str, files: list[SourceFile]) -> list[SourceFile]:
    """Leave out the results and the workspace of a run whose --out lies inside the corpus."""
    paths = {file.path for file in files}
    named = [path.rpartition("/") for path in paths if path.endswith(("/crossnym-workspace.json", "/run.json"))]
    ours = {folder for folder, _, name in named if name != "run.json" or f"{folder}/lexicon.parquet" in paths}
    if root in ours:
        raise InputError(f"{root}: holds the results of a run. Keep the corpus in a folder of its own.")
    inside = tuple(f"{folder}/" for folder in ours)
    return [file for file in files if not file.path.startswith(inside)]


def alternatives(pattern: str) -> list[str]:
    """Return the patterns that the braces of one stand for."""
    patterns = [pattern]
    while braces := re.search(r"\{([^{}]*)\}", patterns[0]):
        patterns = [pattern.replace(braces[0], choice, 1) for pattern in patterns for choice in braces[1].split(",")]
    return patterns


def fits(path: str, pattern: str) -> bool:
    """Tell whether a pattern names a path or a folder above it. No wildcard stands for a name that Hadoop hides."""

    def fit(names: list[str], wanted: list[str]) -> bool:
        if not wanted or not names:
            return not wanted or wanted == ["**"]
        if names[0].startswith((".", "_")) and not wanted[0].startswith((".", "_")):
            return wanted[0] == "**" and fit(names, wanted[1:])
        if wanted[0] == "**":
            return fit(names, wanted[1:]) or fit(names[1:], wanted)
        return fnmatchcase(names[0], wanted[0].replace("[^", "[!")) and fit(names[1:], wanted[1:])

    return any(fit(path.split("/"), one.split("/")) for one in alternatives(pattern))


def matches(path: Path) -> list[Path]:
    """Return what a local path or pattern names. A name that exists is never taken for a pattern."""
    found = (match for pattern in alternatives(str(path)) for match in glob.iglob(pattern, recursive=True))  # noqa: PTH207
    if named := [path] if path.exists() else [Path(match) for match in found if fits(match, str(path))]:
        return named
    raise InputError(f"{path}: no such file or folder. Check the path.")


def list_local(path: str) -> Listing:
    here = local_path(path)
    assert here
    root = Path(os.path.abspath(here))  # noqa: PTH100 (`resolve` would lose the suffix of a link's own name)
    try:
        found = listing(str(root), (file for match in matches(root) for file in _walk(str(match), frozenset())))
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}. Check the path and its permissions.") from error
    refuse_lake_tables(found.root, (file.path for file in found.files), _holds)
    return found


def _holds(folder: str, pattern: str) -> bool:
    return bool(glob.glob(pattern, root_dir=folder))  # noqa: PTH207 (it takes a closed folder for an empty one)


def _walk(path: str, above: frozenset[tuple[int, int]]) -> Iterator[SourceFile]:
    """Follow links, but not in a circle, and pass over what Hadoop hides."""
    status = os.stat(path)  # noqa: PTH116 (a Path for each of 100,000 files would treble the time)
    if stat.S_ISDIR(status.st_mode):
        if (identity := (status.st_dev, status.st_ino)) not in above:
            for name in os.listdir(path):  # noqa: PTH208
                if not name.startswith((".", "_")):
                    yield from _walk(f"{path}/{name}", above | {identity})
    elif not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path}: a pipe or a device, which Spark cannot read. Save its content to a file.")
    elif not os.access(path, os.R_OK):
        raise InputError(f"{path}: may not be read. Check its permissions.")
    else:
        yield SourceFile(path, status.st_size, status.st_mtime_ns, changed=status.st_ctime_ns)


def in_parts(files: list[SourceFile]) -> dict[str, list[SourceFile]]:
    """Give each file a part of its own, or, where small files are many, each run of them.

    A run ends where a path's hash says so, and not after a fixed number, so that new files disturb only their own run.
    """
    small = [file for file in files if file.size < _OWN_PART_FROM]
    run_length = 1
    while len(small) > run_length * _MOST_SMALL_PARTS:
        run_length *= 16
    groups = [[file] for file in files if file.size >= _OWN_PART_FROM] + [[]]
    for file in small:
        groups[-1].append(file)
        if zlib.crc32(os.fsencode(file.path)) % run_length == 0:
            groups.append([])
    keyed = {fingerprint(group): group for group in groups if group}
    return {key: [file._replace(part=key) for file in group] for key, group in keyed.items()}
