import hashlib
import weakref
from dataclasses import dataclass
from typing import NamedTuple

import pytest

from crossnym.engine.lazy import Lazy, derive, fingerprint
from crossnym.languages import language

PLAIN = rb'["a", {"pageno": 1, "q": "\u00e9"}]'


def test_a_computed_value_lets_go_of_its_inputs():
    large = Lazy("large", lambda: [0] * 10)
    held, size = weakref.ref(large), derive(len, large)
    del large
    assert (held() is not None, size.value) == (True, 10)
    assert held() is None


@dataclass(frozen=True)
class Scale:
    factor: int

    def applied(self, number):
        return self.factor * number


class Named(NamedTuple):
    number: int


def ours(source, module="crossnym.errors"):
    """Evaluate an expression as if it stood in a module of the package."""
    return eval(source, {"__name__": module})


def test_a_method_counts_with_its_object():
    assert fingerprint(Scale(2).applied) == fingerprint(Scale(2).applied) != fingerprint(Scale(3).applied)
    assert fingerprint(language("en").stem) != fingerprint(language("ru").stem)


def test_a_closure_counts_with_its_variables_and_its_place():
    adding = ours("lambda step: lambda number: number + step")
    assert fingerprint(adding(1)) == fingerprint(adding(1)) != fingerprint(adding(2))
    first, second = ours("lambda: 1, lambda: 2")
    assert fingerprint(first) != fingerprint(second)
    with pytest.raises(TypeError, match="object has no fingerprint"):
        fingerprint(adding(object()))


def test_a_named_tuple_counts_with_its_class():
    assert fingerprint([Named(1)]) != fingerprint([(1,)])


def test_a_hand_made_key_counts_with_the_code_that_computes_its_value():
    modules = ["crossnym.errors", "crossnym.errors", "crossnym.kernels.pairs"]
    first, again, other = (Lazy("key", ours("lambda: 1", module)).fingerprint for module in modules)
    assert first == again != other


def test_plain_values_keep_the_key_under_which_search_results_are_cached():
    assert fingerprint("a", {"q": "é", "pageno": 1}) == hashlib.sha256(PLAIN).hexdigest()[:20]
