import importlib
import os
import sys
import tempfile
from pathlib import Path

import numba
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


def test_a_kernel_is_compiled_again_when_and_only_when_a_file_that_it_uses_changes(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    head = "from crossnym.kernels.jit import compiled\n"
    (tmp_path / "outer.py").write_text(f"{head}from inner import step\n@compiled\ndef twice(x): return step(step(x))")

    def run(inner):
        """Return the result, and whether it came from the cache."""
        (tmp_path / "inner.py").write_text(f"{head}{inner}")
        for name in ("outer", "inner"):
            monkeypatch.delitem(sys.modules, name, raising=False)
        kernel = importlib.import_module("outer").twice
        return kernel(0), bool(kernel.stats.cache_hits)

    assert run("@compiled\ndef step(x): return x + 1") == (2, False)
    assert run("UNUSED = 5\n@compiled\ndef step(x): return x + 1") == (2, True)
    assert run("@compiled\ndef step(x): return x + 20") == (40, False)
