"""Folders of Delta, Hudi, Iceberg and transactional Hive tables, whose files hold outdated rows beside live ones."""

import re
from collections.abc import Callable, Iterable

from crossnym.errors import InputError

_MARKS = {"a Delta": "_delta_log", "a Hudi": ".hoodie", "an Iceberg": "metadata/[v0-9]*.metadata.json"}
_HIVE_TRANSACTION = re.compile(r"/(?:base_\d{7,}|(?:delete_)?delta_\d{7,}_\d{7,}(?:_\d+)?)(?:_v\d+)?/")
_DATA_FILES = (".parquet", ".orc")


def refuse_lake_tables(root: str, paths: Iterable[str], holds: Callable[[str, str], bool]) -> None:
    """Refuse files that lie anywhere in such a table. `holds` tells whether a pattern matches inside a folder."""
    folders: set[str] = set()
    for path in paths:
        if transaction := _HIVE_TRANSACTION.search(path):
            raise InputError(
                f"{path[: transaction.start()]}: a transactional Hive table, whose files hold deleted rows too, and "
                "which Spark cannot read. In Hive, copy it with CREATE EXTERNAL TABLE ... AS SELECT, and pass the copy."
            )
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
