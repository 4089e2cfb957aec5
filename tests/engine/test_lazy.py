import weakref

from crossnym.engine.lazy import Lazy, derive


def test_a_computed_value_lets_go_of_its_inputs():
    large = Lazy("large", lambda: [0] * 10)
    held, size = weakref.ref(large), derive(len, large)
    del large
    assert (held() is not None, size.value) == (True, 10)
    assert held() is None
