"""Folders of Delta, Hudi and Iceberg tables, whose files hold deleted and outdated rows beside the live ones."""

from collections.abc import Callable, Iterable

from crossnym.errors import InputError

_MARKS = {"a Delta": "_delta_log", "a Hudi": ".hoodie", "an Iceberg": "metadata/[v0-9]*.metadata.json"}
_DATA_FILES = (".parquet", ".orc")


def refuse_lake_tables(root: str, paths: Iterable[str], holds: Callable[[str, str], bool]) -> None:
    """Refuse files that lie anywhere in such a table. `holds` tells whether a pattern matches inside a folder."""
    folders: set[str] = set()
    for path in paths:
        folder = path.rpartition("/")[0] if path.endswith(_DATA_FILES) else ""
        while folder and not folder.endswith((":", ":/")) and folder not in folders:
            folders.add(folder)
            folder = folder.rpartition("/")[0]
    for folder in sorted(folders):
        if "=" in folder.rpartition("/")[2] and folder.startswith(f"{root}/"):
            continue  # a partition, of which there may be thousands
        for kind, mark in _MARKS.items():
            if holds(folder, mark):
                raise InputError(f"{folder}: {kind} table, whose files hold deleted rows too. Pass table:NAME.")
