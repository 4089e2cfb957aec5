"""Corpora as users have them. Only `transport` and `tables` need Spark."""

from crossnym.engine.files import local_path
from crossnym.errors import InputError
from crossnym.readers.corpus.listing import TABLE, matches


def check_path(path: str) -> None:
    """Refuse a corpus that is plainly not there, before Spark starts."""
    if not path.removeprefix(TABLE).strip():
        raise InputError(f"{path!r} names no corpus. Pass a file, a folder, a pattern or {TABLE}NAME.")
    if path.startswith(("http://", "https://")):
        raise InputError("A corpus cannot be read from a web address. Download it first.")
    if (here := local_path(path)) and all(match.is_dir() and not any(match.iterdir()) for match in matches(here)):
        raise InputError(f"{path}: the folder is empty. Check the path.")
