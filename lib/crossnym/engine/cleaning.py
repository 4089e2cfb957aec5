"""Removing from a workspace the stages that no current run depends on."""

import re
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from crossnym.engine.claims import FOLDER, PARENT, Claimant, claimants, ticket
from crossnym.engine.files import Files, local_path
from crossnym.engine.scratch import Scratch
from crossnym.engine.stamps import this_process
from crossnym.engine.workspace import check_manifest, renames_at_once
from crossnym.errors import InputError, SetupError

_STAGE = re.compile(r"\w+-[0-9a-f]{20}")
_PART = re.compile(r"part=\w+")
_LONGEST_RUN = 7 * 24 * 3600  # seconds after which a run that never finished is taken for dead


@dataclass
class Cleaned:
    removed: dict[str, int] = field(default_factory=dict)
    """The bytes of each stage, or part as `stage/part`, that was removed."""
    kept: int = 0
    """How many stages remain."""
    unfinished: bool = False
    """Whether it gave way to a running job before it was done."""


@dataclass(frozen=True)
class Vouched:
    """What the run.json of a results folder says that it was made from, wherever that folder has been moved since."""

    run: str | None = None
    stages: frozenset[str] = frozenset()


def clean(files: Files, root: str, vouched: Vouched | None, dry_run: bool = False) -> Cleaned:
    """Keep what the last finished run of each results folder depends on, and any run that is later or still going."""
    check_manifest(files, root)
    scratch, cleaned = Scratch(files, root), Cleaned()
    if dry_run:
        _remove_unused(files, root, vouched, cleaned, None)
        return cleaned
    scratch.sweep()
    with scratch.folder() as trash, ticket(files, root) as held:  # the trash is emptied last, when nobody waits
        _remove_unused(files, root, vouched, cleaned, _Remover(files, root, trash, held))
    if files.exists(trash):
        raise SetupError(f"{trash}: holds the unused stages, but cannot be removed. Check the permissions.")
    return cleaned


@dataclass(frozen=True)
class _Remover:
    files: Files
    root: str
    trash: str
    ticket: str

    def remove(self, path: str) -> None:
        """Where a folder cannot vanish in one step, its seal stops vouching for it with the first file that goes."""
        whole = f"{self.root}/{path}"
        if not renames_at_once(self.root):
            self.files.delete(whole)
        elif not self.files.rename(whole, f"{self.trash}/{uuid.uuid4().hex}") and self.files.exists(whole):
            raise SetupError(f"{whole}: cannot be removed. Check the permissions.")


def _remove_unused(
    files: Files, root: str, vouched: Vouched | None, cleaned: Cleaned, remover: _Remover | None
) -> None:
    stages = [child.name for child in files.children(root) if child.is_folder and _STAGE.fullmatch(child.name)]
    runs = list(claimants(files, root))
    if stages and not runs and vouched is None:
        raise InputError(f"{root}: no run has recorded what it uses here. Give the --out folder of the last run.")
    vouched, cleaned.kept = vouched or Vouched(), len(stages)
    if _is_written_unclaimed(files, root, runs):
        cleaned.unfinished = True
        return
    current = [run for run in runs if run.name == vouched.run or _is_current(files, root, run, runs)]
    for path in _unused(files, root, stages, {path for run in current for path in run.paths}, vouched):
        size = files.size(f"{root}/{path}")
        if remover:
            if not files.exists(remover.ticket):
                cleaned.unfinished = True
                return
            remover.remove(path)
        cleaned.removed[path] = size
        cleaned.kept -= "/" not in path
    for run in runs:
        if remover and run not in current:
            remover.remove(f"{FOLDER}/{run.name}")


def _is_written_unclaimed(files: Files, root: str, runs: Iterable[Claimant]) -> bool:
    """Tell whether a process that claims nothing is at work: a job of the first release, or another cleaner."""
    known = {this_process(), *(run.stamp.owner for run in runs)}
    return any(stamp.owner not in known for stamp in Scratch(files, root).writers())


def _is_current(files: Files, root: str, run: Claimant, runs: Iterable[Claimant]) -> bool:
    """A run that failed counts until another finishes, since running it again picks up its stages."""
    if run.finished is None and not run.stamp.is_dead(_LONGEST_RUN):
        return True
    finished = [other for other in runs if other.results == run.results and other.finished]
    last = max(finished, key=lambda other: other.finished or 0, default=run)
    return (run is last or (run.finished is None and run.started > last.started)) and not _is_gone(files, root, run)


def _is_gone(files: Files, root: str, run: Claimant) -> bool:
    """Ask only where the answer is sure: this machine's disk if the run was here, or the workspace's file system."""
    if run.results == PARENT:
        return False
    visible = run.stamp.is_from_here if local_path(run.results) else run.results.split("/")[:3] == root.split("/")[:3]
    return visible and not files.exists(run.results)


def _unused(files: Files, root: str, stages: list[str], claimed: set[str], vouched: Vouched) -> Iterator[str]:
    in_parts = {path.partition("/")[0] for path in claimed if "/" in path}
    for stage in stages:
        if stage in in_parts:
            parts = (child.name for child in files.children(f"{root}/{stage}") if _PART.fullmatch(child.name))
            yield from (f"{stage}/{part}" for part in parts if f"{stage}/{part}" not in claimed)
        elif stage not in claimed and stage not in vouched.stages:
            yield stage
