"""Corpora as users have them."""

from crossnym.errors import InputError
from crossnym.storage.files import local_path


def check_path(path: str) -> None:
    """Refuse a local corpus that is not there, before Spark starts."""
    if (here := local_path(path)) and not here.exists():
        raise InputError(f"{path}: no such file or folder. Check the path.")
