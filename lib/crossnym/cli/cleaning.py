"""`crossnym clean`: finding the workspace that a folder means, and saying what was freed."""

import json
from typing import Any

from rich.filesize import decimal

from crossnym.cli.job import path_here, spark_job
from crossnym.engine.cleaning import Cleaned, Vouched, clean
from crossnym.engine.files import Files
from crossnym.engine.redaction import redact
from crossnym.engine.workspace import MANIFEST
from crossnym.errors import InputError, check_format
from crossnym.output.layout import FORMAT_VERSION, PROGRAM, RECORD

_CURE = "Give the --out folder of a run, or its workspace."


def run_cleaning(folder: str, dry_run: bool) -> None:
    if (here := path_here(folder)) and not here.is_dir():
        raise InputError(f"{folder}: no such folder. {_CURE}")
    with spark_job("local[1]") as spark:  # for Hadoop's file systems alone
        files = Files(spark)
        root, record = _workspace(files, files.qualified(folder), folder)
        if root is None:
            print(f"{redact(folder)} has no workspace, so there is nothing to remove.")
        else:
            cleaned = clean(files, root, _vouched(record), dry_run)
            print(f"{redact(root).removeprefix('file:')}: {_summary(cleaned, dry_run)}")


def _workspace(files: Files, folder: str, shown: str) -> tuple[str | None, dict[str, Any] | None]:
    """Return the workspace, if there is one, and the run.json that goes with it, if there is one."""
    record = _record(files, folder)
    if record and (elsewhere := record["settings"]["workspace"]):
        # The setting may be relative to wherever that run was started.
        root = record["stages"][0]["folder"].rpartition("/")[0] if record["stages"] else files.qualified(elsewhere)
        if "***" in root or not files.exists(f"{root}/{MANIFEST}"):
            raise InputError(f"{shown}: its workspace is not at {root}. If it is elsewhere, give that folder instead.")
        return root, record
    if files.exists(f"{folder}/workspace/{MANIFEST}"):
        return f"{folder}/workspace", record
    if files.exists(f"{folder}/{MANIFEST}"):
        parent, _, name = folder.rpartition("/")
        return folder, _record(files, parent) if name == "workspace" else None
    if record is None:
        raise InputError(f"{shown}: holds no {RECORD} of crossnym's, and no workspace. {_CURE}")
    return None, record


def _record(files: Files, folder: str) -> dict[str, Any] | None:
    path = f"{folder}/{RECORD}"
    try:
        record = json.loads(files.read_bytes(path)) if files.exists(path) else None
    except (OSError, ValueError):
        return None
    if not isinstance(record, dict) or record.get("program") != PROGRAM:
        return None
    check_format(path, record.get("format_version"), FORMAT_VERSION)
    return record


def _vouched(record: dict[str, Any] | None) -> Vouched | None:
    if record is None:
        return None
    return Vouched(record.get("claims"), frozenset(stage["folder"].rpartition("/")[2] for stage in record["stages"]))


def _summary(cleaned: Cleaned, dry_run: bool) -> str:
    parts = sum("/" in path for path in cleaned.removed)
    removed = _counted(len(cleaned.removed) - parts, "stage") + (f" and {_counted(parts, 'part')}" if parts else "")
    size, kept = decimal(sum(cleaned.removed.values())), _counted(cleaned.kept, "stage")
    if dry_run:
        text = f"would free {size} by removing {removed}, and keep {kept}."
    else:
        text = f"freed {size} by removing {removed}, and kept {kept}."
    return text + (" A running job is in the way of the rest; clean again when it ends." if cleaned.unfinished else "")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
