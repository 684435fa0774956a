"""The fault drill. The seed fixes the faults, their order and the audits, but not how processes interleave."""

import argparse
import random
import shutil
import sys
import time
from collections import Counter
from contextlib import ExitStack, closing

from tests.drill import checks
from tests.drill.clients import Clients
from tests.drill.faults import FAULTS, skip_30_days
from tests.drill.machine import SERVICE, Machine
from tests.drill.receivers import MailServer, WebhookReceiver
from tests.service import scratch_folder, wait_for

_RECOVERY_SECONDS = 120
_SETTINGS = {"CAISO_SWEEP_SECONDS": "0.3", "CAISO_CHECKPOINT_SECONDS": "1", "CAISO_WEBHOOK_ALLOW_PRIVATE": "true"}
_UNSENT = """
    SELECT 1 FROM notices_notice WHERE next_attempt_at IS NOT NULL AND created_at <= %s
    UNION ALL SELECT 1 FROM correspondence_delivery WHERE next_attempt_at <= %s
"""


class Drill:
    def __init__(self, stack, *, seed, coordinators, redis):
        self.chance = random.Random(seed)
        folder = stack.enter_context(scratch_folder())
        self.mail, self.webhooks = (stack.enter_context(closing(kind())) for kind in (MailServer, WebhookReceiver))
        machine = Machine(folder, redis=redis, EMAIL_URL=self.mail.url, **_SETTINGS)
        self.machine = stack.enter_context(closing(machine))
        stack.push(self._show_log)
        machine.start("database", *["broker"] * redis)
        assert machine.run("tests.drill.cast", str(coordinators)) == 0
        machine.start(*SERVICE)
        self.clients = stack.enter_context(closing(Clients(machine, seed)))
        self._webhook = self.clients.post("administrator", "/webhooks/", json={"name": "A", "url": self.webhooks.url})

    def send_test_message(self):
        return self.clients.post("administrator", f"/webhooks/{self._webhook['id']}/test/")["message_id"]

    def is_catching_up(self, moment=None):
        return bool(
            self.machine.query("SELECT 1 FROM cases_case WHERE next_alarm_at <= %s", moment or self.machine.now())
        )

    def wait(self, condition):
        def is_met():
            self.clients.check()
            assert not (ended := self.machine.ended()), f"ended with no fault of its own: {ended}"
            return condition()

        wait_for(is_met, _RECOVERY_SECONDS)

    def work(self, steps):
        enough = self.clients.steps + steps
        self.wait(lambda: self.clients.steps >= enough)

    def recover(self):
        """With no further help, a new message must get from the API to the receiver, and all that is due be done."""
        moment, message = self.machine.now(), self.send_test_message()
        self.wait(lambda: message in self.webhooks.copies)
        self.wait(lambda: not self.is_catching_up(moment))
        self.wait(lambda: not self.machine.query(_UNSENT, *[self.machine.now()] * 2))
        return moment

    def _show_log(self, kind, error, traceback):
        if error:
            print("The end of the service's log:\n", *self.machine.log[-80:], sep="", file=sys.stderr)


def run(rounds, *, seed=1, redis=True, say=lambda text: None):
    """Each round has every kind of fault once. Raises AssertionError, or returns what it counted."""
    order, faults = random.Random(seed), []
    for _ in range(rounds):
        faults += [skip_30_days, *order.sample(FAULTS[1:], len(FAULTS) - 1)]
    counted = Counter()
    with ExitStack() as stack:
        drill = Drill(stack, seed=seed, coordinators=2 * rounds, redis=redis and bool(shutil.which("redis-server")))
        clients = drill.clients
        clients.busy.set()
        drill.work(30)
        for number, fault in enumerate(faults, 1):
            started = time.monotonic()
            drill.chance.seed(f"{seed}/{number}")
            clients.busy.set()
            if not drill.is_catching_up():
                drill.work(drill.chance.randint(2, 10))
            hit = fault(drill)
            if fault is not skip_30_days:  # the next fault falls on the catching up
                clients.busy.clear()
                drill.recover()
            counted.update({"faults": 1, "faults aimed at work in progress": int(hit), fault.__name__: 1})
            say(f"{number:4} {fault.__name__:14} {time.monotonic() - started:5.1f} s, {len(clients.audits)} cases")
        clients.finish()
        counted.update(checks.check(drill, as_of=drill.recover()))
        counted["requests that failed and were repeated"] = clients.failures.total()
        assert drill.machine.run("manage", "verify") == 0, "the record does not verify"
    return counted


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=200, help="at least so many; default 200")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--folder-broker", action="store_true", help="even if redis-server is on the PATH")
    options, started = parser.parse_args(), time.monotonic()
    rounds = max(-(-options.faults // len(FAULTS)), 1)
    counted = run(rounds, seed=options.seed, redis=not options.folder_broker, say=lambda text: print(text, flush=True))
    for name, count in counted.items():
        print(f"{count:7,} {name}")
    print(f"Nothing was lost, doubled or missed, and the record verifies ({time.monotonic() - started:.0f} s).")


if __name__ == "__main__":
    main()
