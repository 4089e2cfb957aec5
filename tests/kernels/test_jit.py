import os
import tempfile
from pathlib import Path

import pytest

from crossnym.kernels.jit import _private_cache


@pytest.mark.parametrize("found", ["nothing", "an open folder", "a link", "another account's folder"])
def test_compiled_code_is_cached_where_no_other_account_can_write(tmp_path, monkeypatch, found):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    if found == "another account's folder":
        monkeypatch.setattr(os, "getuid", lambda: tmp_path.stat().st_uid + 1)
    usual = tmp_path / f"crossnym-numba-{os.getuid()}"
    if found == "an open folder":
        usual.mkdir()
        usual.chmod(0o777)
    if found == "a link":
        usual.symlink_to(tmp_path)
    cache = Path(_private_cache())
    assert (cache == usual, cache.lstat().st_mode & 0o777) == (found == "nothing", 0o700)
