"""The fault drill. The seed fixes the faults, their order and the audits, but not how processes interleave."""

import argparse
import random
import signal
import sys
import threading
import time
from collections import Counter
from contextlib import ExitStack, closing
from dataclasses import dataclass
from datetime import timedelta
from importlib.util import find_spec

from tests.drill import checks, faults, syncing, upgrade
from tests.drill.brokers import BROKERS
from tests.drill.bucket import Bucket
from tests.drill.clients import Clients
from tests.drill.jobs import Jobs
from tests.drill.machine import CHECKOUT, Machine, wait_for
from tests.drill.receivers import MailServer, WebhookReceiver
from tests.service import scratch_folder

_SETTINGS = {"CAISO_WEBHOOK_ALLOW_PRIVATE": "true"}
_UNSENT = """
    SELECT 1 FROM notices_notice WHERE next_attempt_at IS NOT NULL AND created_at <= %s
    UNION ALL SELECT 1 FROM correspondence_delivery WHERE next_attempt_at <= %s
"""
_enough = threading.Event()


@dataclass(frozen=True)
class Setup:
    broker: str
    s3: bool = False
    copies: int = 1  # of the web server, and of the worker
    upgrade: bool = False
    log_file: str | None = None


class Drill:
    def __init__(self, stack, setup, *, seed, coordinators):
        self.chance = random.Random(seed)
        folder = stack.enter_context(scratch_folder())
        self.mail, self.webhooks = (stack.enter_context(closing(kind())) for kind in (MailServer, WebhookReceiver))
        self.bucket = stack.enter_context(closing(Bucket())) if setup.s3 else None
        settings = _SETTINGS | {"EMAIL_URL": self.mail.url} | (self.bucket.settings if self.bucket else {})
        broker = BROKERS[setup.broker]
        machine = Machine(folder, broker=broker, copies=setup.copies, log_file=setup.log_file, **settings)
        self.machine = stack.enter_context(closing(machine))
        stack.push(self._show_log)
        machine.install(upgrade.unpack(folder.parent / "release") if setup.upgrade else CHECKOUT)
        machine.start(*machine.broker.servers, "database")
        assert machine.run("tests.drill.cast", str(coordinators)) == 0
        self.clients = stack.enter_context(closing(Clients(machine, seed)))
        if not setup.upgrade:
            self.begin_jobs()
        machine.start(*(name for name in machine.service if name != "markets" or not setup.upgrade))
        self._webhook = self.clients.post("administrator", "/webhooks/", json={"name": "A", "url": self.webhooks.url})

    def begin_jobs(self):
        self.jobs = Jobs(self.machine, self.clients)

    def send_test_message(self):
        return self.clients.post("administrator", f"/webhooks/{self._webhook['id']}/test/")["message_id"]

    def is_catching_up(self, moment=None):
        return bool(
            self.machine.query("SELECT 1 FROM cases_case WHERE next_alarm_at <= %s", moment or self.machine.now())
        )

    def wait(self, condition, pause=0.1):
        def is_met():
            self.clients.check()
            assert not (ended := self.machine.ended()), f"ended with no fault of its own: {ended}"
            return condition()

        wait_for(is_met, pause)

    def work(self, steps):
        enough = self.clients.steps + steps
        self.clients.allow(steps)
        self.wait(lambda: self.clients.steps >= enough, 0.03)

    def restart_later(self, **later):
        self.machine.kill(*self.machine.service)
        self.machine.ahead += timedelta(**later).total_seconds()
        self.machine.start(*self.machine.service)

    def recover(self):
        """With no further help, a new message must get from the API to the receiver, and all that is due be done."""
        machine = self.machine
        moment, message = machine.now(), self.send_test_message()
        self.wait(lambda: message in self.webhooks.copies)
        self.wait(lambda: machine.broker.has_workers(len(machine.workers)), 0.3)
        self.wait(lambda: not self.is_catching_up(moment))
        self.wait(lambda: not machine.query(_UNSENT, *[machine.now()] * 2))
        return moment

    def finish(self):
        """A killed worker's hold on a document or a run lasts some minutes, which are skipped."""
        self.clients.finish()
        self.recover()
        if self.jobs.unfinished():
            self.restart_later(minutes=10)
            while left := self.jobs.unfinished():  # any progress renews the drill's patience
                self.wait(lambda: self.jobs.unfinished() < left, 0.3)
        return self.recover()

    def _show_log(self, kind, error, traceback):
        if error:
            print("The end of the service's log:\n", *list(self.machine.log), sep="", file=sys.stderr)


def plan(count, setup, seed):
    """So many faults in the proportions of the mix, and at least one of each kind that the setup allows."""
    left_out = {faults.cut_off_store: not setup.s3, faults.kill_ocr: not find_spec("rapidocr")}
    mix = {fault: share for fault, share in faults.MIX.items() if not left_out.get(fault)}
    chosen = [fault for fault, share in mix.items() for _ in range(max(count * share // sum(mix.values()), 1))]
    chosen += [faults.kill_web] * (count - len(chosen))
    skips = chosen.count(faults.skip_30_days)
    for _ in range(skips):
        chosen.remove(faults.skip_30_days)
        chosen.remove(faults.kill_worker)
    groups = [[fault] for fault in chosen] + [[faults.skip_30_days, faults.kill_worker]] * skips  # as it catches up
    random.Random(seed).shuffle(groups)
    return [fault for group in groups for fault in group]


def run(chosen, setup, *, seed=1, say=lambda text: None):
    """Raises AssertionError, or returns counts of what was checked."""
    struck, hits, counted, started = Counter(), Counter(), Counter(), time.monotonic()
    with ExitStack() as stack:
        drill = Drill(stack, setup, seed=seed, coordinators=max(len(chosen) // 10, 2))
        machine, clients = drill.machine, drill.clients
        drill.work(20)
        if setup.upgrade:
            drill.recover()
            counted["messages of release 0.1.0 queued at the upgrade"] = upgrade.upgrade(drill)
            say("Upgraded from release 0.1.0.")
        for number, fault in enumerate(chosen, 1):
            if _enough.is_set():
                break
            before = time.monotonic()
            drill.chance.seed(f"{seed}/{number}")
            hits[fault.__name__] += fault(drill)
            struck[fault.__name__] += 1
            if fault in faults.OUTAGES:
                drill.recover()
            drill.wait(lambda: True)
            took, so_far = (time.monotonic() - since for since in (before, started))
            say(f"{number:4} {fault.__name__:17} {took:5.1f} s, {so_far:5.0f} s in all, {len(clients.audits)} cases")
        say(f"{struck.total():7,} faults, {hits.total():,} in work under way")
        for name, count in struck.most_common():
            say(f"{count:7,} {name}, {hits[name]:,} in work under way")
        as_of = drill.finish()
        say(f"All work has ended, {time.monotonic() - started:.0f} s in all. Checking it.")
        verified = machine.run("manage", "verify") == 0
        say(f"The record {'verifies' if verified else 'does not verify'}.")
        counted.update(checks.check(drill, as_of))
        counted.update(drill.jobs.check())
        counted["requests that failed and were repeated"] = clients.failures.total()
        assert verified, "the record does not verify"
        if not setup.s3 and syncing.can_trace(machine):
            counted[syncing.COUNTED] = syncing.check(drill)
    return counted


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    installed = [name for name, broker in BROKERS.items() if broker.program()]
    parser.add_argument("--faults", type=int, default=200, help="at least so many; default 200")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--broker", choices=installed, default=installed[-1], help=f"default {installed[-1]}")
    parser.add_argument("--folder-broker", dest="broker", action="store_const", const="folder", help=argparse.SUPPRESS)
    parser.add_argument("--store", choices=["s3", "folder"], default="s3", help="default s3")
    parser.add_argument("--no-upgrade", action="store_true", help="start on this release, and not on 0.1.0")
    parser.add_argument("--log", metavar="FILE", help="keep the service's log here")
    options, started = parser.parse_args(), time.monotonic()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it stops what it started
    signal.signal(signal.SIGUSR1, lambda *_: _enough.set())
    upgrades = not options.no_upgrade and upgrade.can_unpack()
    setup = Setup(options.broker, s3=options.store == "s3", copies=2, upgrade=upgrades, log_file=options.log)
    print(f"Broker: {setup.broker}. Store: {options.store}. Upgrade from 0.1.0: {'yes' if upgrades else 'no'}.")
    chosen = plan(options.faults, setup, options.seed)
    counted = run(chosen, setup, seed=options.seed, say=lambda text: print(text, flush=True))
    for name, count in counted.items():
        print(f"{count:7,} {name}")
    print(f"Nothing was lost, doubled or missed, and the record verifies ({time.monotonic() - started:.0f} s).")


if __name__ == "__main__":
    main()
