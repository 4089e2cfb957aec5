import threading

import pytest

from crossnym.engine.lazy import Lazy, resolved
from crossnym.engine.session import jobs_described
from crossnym.engine.threads import together

PATIENCE = 30


def test_inputs_are_computed_side_by_side_and_what_they_share_only_once():
    both, calls = threading.Barrier(2, timeout=PATIENCE), []
    shared = Lazy("shared", lambda: calls.append(1) or 5)

    def meeting(step):
        both.wait()
        return shared.value + step

    assert resolved((Lazy("a", lambda: meeting(1)), (Lazy("b", lambda: meeting(2)), 0))) == (6, (7, 0))
    assert calls == [1]


def test_the_first_failure_is_raised_and_nothing_is_begun_after_it():
    failed, begun = threading.Event(), []
    later = Lazy("later", lambda: begun.append(1))

    def failing():
        try:
            return Lazy("failing", lambda: 1 / 0).value
        finally:
            failed.set()

    with pytest.raises(ZeroDivisionError):
        together([lambda: failed.wait(PATIENCE) and later.value, failing])
    assert begun == []
    assert (later.value, begun) == (None, [1])


def test_ctrl_c_waits_for_no_other_call():
    released, ended = threading.Event(), []

    def interrupted():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        together([interrupted, lambda: ended.append(released.wait(PATIENCE))])
    assert ended == []
    released.set()


def test_ctrl_c_is_raised_in_the_callers_thread_alone(monkeypatch):
    begun, released, beside, uncaught = threading.Event(), threading.Event(), [], []
    monkeypatch.setattr(threading, "excepthook", uncaught.append)

    def interrupted():
        begun.wait(PATIENCE)
        raise KeyboardInterrupt

    def waiting():
        beside.append(threading.current_thread())
        begun.set()
        released.wait(PATIENCE)

    with pytest.raises(KeyboardInterrupt):
        together([interrupted, lambda: together([waiting])])
    released.set()
    beside[0].join(PATIENCE)
    assert uncaught == []


def test_every_call_has_the_callers_job_properties(spark):
    with jobs_described(spark, "nightly"):
        assert together([lambda: spark.sparkContext.getLocalProperty("spark.job.description")] * 2) == ["nightly"] * 2
