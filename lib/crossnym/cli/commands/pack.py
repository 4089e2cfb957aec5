from pathlib import Path
from typing import Annotated

from typer import Argument


def pack(
    archive: Annotated[
        Path | None, Argument(metavar="[FILE]", help="A .tar.gz to write; a cached one if not given.")
    ] = None,
) -> None:
    """Pack crossnym and its dependencies for a cluster's nodes, and print the archive's address."""
    from crossnym.engine import packing

    if archive:
        packing.pack(archive)
    print(archive.absolute().as_uri() if archive else packing.archive_to_ship() or "none")
