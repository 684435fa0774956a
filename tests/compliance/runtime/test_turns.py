import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from compliance.runtime.turns import taking_turns

FILING = {"REQUEST_METHOD": "POST", "PATH_INFO": "/api/v1/requests/"}
PAGE = {"REQUEST_METHOD": "GET", "PATH_INFO": "/queue/"}


class Answer(list):
    closed = False

    def close(self):
        self.closed = True


def application(environ, start_response):
    if environ.get("fails"):
        raise RuntimeError
    return Answer()


@pytest.fixture
def ask():
    """Starts a request, which keeps its turn until its answer is closed."""
    served, asked = taking_turns(application, 4), []
    with ThreadPoolExecutor(20) as threads:

        def ask(environ):
            asked.append(threads.submit(served, environ, None))
            time.sleep(0.02)
            return asked[-1]

        yield ask
        while not all(each.done() for each in asked):
            for each in asked:
                if each.done() and not each.exception():
                    each.result().close()


def test_filings_wait_for_half_of_the_turns_and_a_page_passes_them(ask):
    first, second = ask(FILING).result(10), ask(FILING).result(10)
    third = ask(FILING)
    assert not ask(PAGE).result(10).closed
    assert not third.done()
    first.close()
    assert not third.result(10).closed
    assert (first.closed, second.closed) == (True, False)


def test_no_more_are_at_work_than_there_are_connections(ask):
    answers = [ask(PAGE).result(10) for _ in range(4)]
    fifth = ask(PAGE)
    assert not fifth.done()
    answers[0].close()
    answers[0].close()  # which frees one turn, not two
    fifth.result(10)
    assert not ask(FILING).done()


def test_a_request_that_fails_gives_its_turn_back(ask):
    for _ in range(5):
        assert isinstance(ask({**FILING, "fails": True}).exception(10), RuntimeError)
