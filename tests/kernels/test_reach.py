import os
import subprocess
import sys
from types import ModuleType

import numba
import numpy as np
import pytest

from crossnym.kernels.reach import reach_digest

KERNEL = "@njit\ndef kernel(x): return later(x)\n@njit\ndef later(x): return [other.step(y) for y in x]"
EVERY_DIGEST = """
import importlib, pathlib, sys
import crossnym
from numba.extending import is_jitted
from crossnym.kernels.reach import reach_digest

lib = pathlib.Path(crossnym.__file__).parent.parent
for file in sorted(lib.glob("crossnym/**/*.py")):
    if "\\n@compiled" in file.read_text("utf-8"):
        module = importlib.import_module(".".join(file.relative_to(lib).with_suffix("").parts))
        print(*map(reach_digest, filter(is_jitted, vars(module).values())), sep="\\n")
"""


def module(text, **names):
    made = ModuleType("made")
    vars(made).update(names, njit=numba.njit, np=np)
    exec(text, vars(made))
    return made


@pytest.mark.parametrize(
    ("other", "values"),
    [
        ("@njit\ndef step(x): return x {} 1", "+-"),
        ("@njit\ndef step(x): return x + {}", ["1", "1.0"]),
        ("@njit\ndef step(x, by={}): return x + by", "12"),
        ("@njit\ndef step(x): return np.{}(x)", ["log", "exp"]),
        ("@njit(fastmath={})\ndef step(x): return x", [True, False]),
        ("BY = ({}, 0)\n@njit\ndef step(x): return step(x - BY[0]) if x > 0 else x", "12"),
        ("TABLE = np.zeros(9999)\nTABLE[5000] = {}\n@njit\ndef step(x): return TABLE[x]", "12"),
        ("import enum\nclass Kind(enum.IntEnum): ONE = {}\n@njit\ndef step(x): return x + Kind.ONE", "12"),
    ],
)
def test_the_digest_follows_what_a_kernel_uses_and_nothing_else(other, values):
    def digest(value, before=""):
        return reach_digest(module(KERNEL, other=module(before + other.format(value))).kernel)

    assert digest(values[0]) == digest(values[0], "UNUSED = 1\n\n") != digest(values[1])


def test_every_kernel_has_the_same_digest_in_every_process():
    """Otherwise each Spark worker would compile it again."""
    environments = [os.environ | {"PYTHONHASHSEED": seed} for seed in "12"]
    first, second = (subprocess.check_output([sys.executable, "-c", EVERY_DIGEST], env=one) for one in environments)
    assert first == second and len(set(first.split())) > 20
