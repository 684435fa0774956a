import kombu
import pytest

from compliance.runtime.broker import Transport


def test_a_message_that_was_cut_short_is_dropped_and_the_next_is_read(tmp_path):
    with kombu.Connection(transport=Transport, transport_options={"folder": tmp_path}) as connection:
        queue = connection.SimpleQueue("ticks", no_ack=True)
        for tick in ("first", "second", "third"):
            queue.put(tick)
        first = min(tmp_path.iterdir())
        first.write_bytes(first.read_bytes()[:20])
        assert [queue.get_nowait().payload for _ in range(2)] == ["second", "third"]
        with pytest.raises(queue.Empty):
            queue.get_nowait()
    assert list(tmp_path.iterdir()) == []
