"""A model's file: named arrays and a format version, with no pickles."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from crossnym.errors import InputError, check_format


def packed(format_version: int, **arrays: Any) -> bytes:
    content = io.BytesIO()
    np.savez_compressed(content, format_version=format_version, **arrays)
    return content.getvalue()


@contextmanager
def opened(path: Path, format_version: int, kind: str) -> Iterator[Mapping[str, np.ndarray]]:
    """Yield the arrays that `crossnym train KIND` wrote. A missing or misshapen one is the file's fault."""
    try:
        with np.load(path, allow_pickle=False) as stored:
            check_format(path, stored["format_version"].item(), format_version)
            yield stored
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the path.") from None
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path}: not a {kind} model. Make one with `crossnym train {kind}`.") from error
