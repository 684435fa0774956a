import gc
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from rules.engine import adapter
from rules.errors import EngineError

CONDITIONS = [{"n": {"at_least": n}} for n in range(10)]


@pytest.fixture
def pack(pack_of):
    return pack_of({"n": "integer"}, CONDITIONS)


def answers(pack, numbers):
    return [len(pack.findings("d", {"n": n})) for n in numbers]


def fail(*_):
    raise adapter.engine.error("Could not do it, error code: 1")


def test_a_ruleset_on_which_nothing_has_ever_matched(pack):
    assert answers(pack, [-1, -1, 0, 0]) == [0, 0, 1, 1]


@pytest.mark.parametrize(
    ("call", "fault"),
    [
        ("assert_fact", fail),
        ("assert_fact", lambda *_: (1, 0)),
        ("start_action_for_state", fail),
        ("start_action_for_state", lambda *_: None),
        ("complete_and_start_action", fail),
        ("delete_state", fail),
    ],
)
def test_an_engine_failure_is_an_error_and_leaves_nothing_behind(pack, monkeypatch, call, fault):
    with monkeypatch.context() as patch:
        patch.setattr(adapter.engine, call, fault)
        with pytest.raises(EngineError):
            pack.enforce("d", {"n": 5})
    assert answers(pack, [-1, 2]) == [0, 3]


def test_a_ruleset_that_the_engine_refuses_is_an_error(pack_of, monkeypatch):
    monkeypatch.setattr(adapter.engine, "create_ruleset", fail)
    with pytest.raises(EngineError, match="refused a ruleset"):
        pack_of({"n": "integer"}, CONDITIONS)


@pytest.mark.parametrize(("match", "n", "held"), [("one", -1, "none"), ("one", 1, "r0, r1"), ("first", -1, "none")])
def test_a_gap_or_an_overlap_in_the_rules_is_an_error(pack_of, match, n, held):
    with pytest.raises(EngineError, match=f"Held: {held}"):
        pack_of({"n": "integer"}, CONDITIONS, match).decide("d", {"n": n})


def test_discarding_packs_leaves_the_others_sound(pack, pack_of):
    for n in range(20):
        assert answers(pack_of({"n": "integer"}, [{"n": n}]), [n]) == [1]
    gc.collect()
    assert answers(pack, [4]) == [5]


@pytest.fixture
def _eager_switching():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("_eager_switching")
def test_threads_get_their_own_answers(pack):
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda n: answers(pack, [n] * 200), range(8)))
    assert results == [[n + 1] * 200 for n in range(8)]


@pytest.mark.usefixtures("_eager_switching")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_forked_while_another_thread_decides(pack):
    stop = threading.Event()

    def keep_busy():
        while not stop.is_set():
            assert answers(pack, [9]) == [10]

    def status_of_child():
        if pid := os.fork():
            return os.waitpid(pid, 0)[1]
        try:
            signal.alarm(10)  # a deadlock fails the test and does not hang it
            os._exit(answers(pack, [-1, 2]) != [0, 3])
        finally:
            os._exit(2)

    with ThreadPoolExecutor(1) as pool:
        busy = pool.submit(keep_busy)
        try:
            statuses = [status_of_child() for _ in range(10)]
        finally:
            stop.set()
        busy.result()
    assert statuses == [0] * 10
