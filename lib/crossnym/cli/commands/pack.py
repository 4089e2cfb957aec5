from pathlib import Path
from typing import Annotated

from typer import Argument

from crossnym.cli.options import Force
from crossnym.cli.out_file import check_replaceable, is_packed_environment


def pack(
    archive: Annotated[
        Path | None, Argument(metavar="[FILE]", help="A .tar.gz to write; a cached one if not given.")
    ] = None,
    force: Force = False,
) -> None:
    """Pack crossnym and its dependencies for a cluster's nodes, and print the archive's address."""
    from crossnym.engine import packing

    if archive:
        packing.check_suffix(str(archive))
        check_replaceable(archive, "an archive of `crossnym pack`", is_packed_environment, force)
        packing.pack(archive)
    print(archive.absolute().as_uri() if archive else packing.archive_to_ship() or "none")
