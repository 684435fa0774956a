"""Shows with strace that a file and its folders are synced before anyone is told that it is stored."""

import re
import shutil
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import requests

from tests.drill import jobs

COUNTED = "ways in for a file that sync it before the answer"
_PASSWORD = "only for the drill"
_CALLS = "write,writev,sendto,sendmsg,fsync,fdatasync,/^(mkdir|link|rename)"
_WHOLE_OR_BEGUN = re.compile(r"(\d+) +(\w+)\((.*)")
_RESUMED = re.compile(r"(\d+) +<\.\.\. \w+ resumed>(.*)")
_ANSWER = re.compile(r'"HTTP/1\.1 [23]')


def can_trace(machine):
    """Many systems let only root attach to a running process."""
    if not shutil.which("strace"):
        return False
    with _traced(machine, ["scheduler"]) as calls:
        return calls is not None


def check(drill):
    """Returns how many ways in were traced. It empties the store, so that its folders have to be made again."""
    machine, clients, case = drill.machine, drill.clients, drill.clients.case_aside()
    browser = requests.Session()
    browser.trust_env = False

    def submit(path, files=None, **fields):
        fields["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
        answer = browser.post(machine.url + path, fields, files=files, allow_redirects=False, timeout=60)
        assert answer.status_code == (200 if "stage" in path else 302), f"{path}: {answer.text}"
        return answer

    def by_api(user, path, name, **data):
        return lambda content: clients.post(user, path, data=data, files={"file": (name, content)})

    def by_form(files=None, **fields):
        row = {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 0, "form-0-kind": "other"}
        submit(f"/cases/{case}/upload/", files, **row, **fields)

    def stage(content):
        tickets.append(submit("/files/stage/", {"file": ("staged.txt", content)}).json()["ticket"])

    tickets = []
    ways = [
        ("evidence", b"By the API", by_api("SC0", f"/cases/{case}/documents/", "api.txt", kind="other")),
        ("evidence", b"By a form", lambda content: by_form({"form-0-file": ("form.txt", content)})),
        ("staged", b"Staged", stage),
        ("evidence", b"Staged", lambda content: by_form(**{"form-0-file-kept": tickets[0]})),
        ("evidence", jobs.bids(2, 1), by_api("auditor", "/check-runs/", "bids.csv", check="bid-limits")),
        ("evidence", jobs.market_day(299), by_api("auditor", "/market-days/", "day.json")),
    ]
    set_password = f"user = User.objects.get(username='SC0'); user.set_password({_PASSWORD!r}); user.save()"
    assert machine.run("manage", "shell", "--verbosity=0", "--command", set_password) == 0
    with browser:
        browser.get(f"{machine.url}/accounts/login/", timeout=60)
        submit("/accounts/login/", username="SC0", password=_PASSWORD)
        machine.kill("scheduler", *machine.workers)
        for name in ("evidence", "staged", "checkpoints"):
            shutil.rmtree(machine.folder / name)
        for store, content, send in ways:
            with _traced(machine, machine.webs) as calls:
                send(content)
            answers = [number for number, (_, _, rest) in enumerate(calls) if _ANSWER.search(rest)]
            assert answers, "no answer was traced"
            stored = synced_files(calls[: answers[0] + 1], machine.folder / store)
            assert content in [path.read_bytes() for path in stored], f"{content[:20]} was not synced before the answer"

    machine.start(*machine.workers)
    copies, ((last,),) = machine.folder / "checkpoints", machine.query("SELECT max(number) FROM ledger_checkpoint")
    with _traced(machine, machine.workers) as calls:
        machine.start("scheduler")
        drill.wait(lambda: list(copies.glob(f"{last + 1:09}-*.json")))
    assert len(synced_files(calls, copies)) >= last, "the checkpoints' copies were not traced"
    return len(ways) + 1


def synced_files(calls, store):
    """The files that took a name in the store, and were wholly on disk before their thread next used a socket.

    That socket may be the database's or the client's. It raises AssertionError if a thread used one too soon.
    """
    synced, owed, named, files = set(), {}, {}, []
    for thread, call, rest in calls:
        opened = (found := re.match(r"\d+<(.*?)>", rest)) and _path(found[1])
        if call in ("fsync", "fdatasync") and rest.endswith("= 0"):
            synced.add(opened)
            owed.get(thread, set()).discard(opened)
        elif call.startswith(("mkdir", "link", "rename")):
            *source, target = map(_path, re.findall(r'"(.*?)"', rest))
            if rest.endswith("= 0") and target.is_relative_to(store):
                assert synced.issuperset(source), f"{target} took its name before its content was synced"
                owed.setdefault(thread, set()).add(target.parent)
                named.setdefault(thread, []).extend([target] * len(source))
        elif str(opened).startswith("socket:"):
            assert not owed.get(thread), f"{owed[thread]} was not synced before {call}({rest}"
            files += named.pop(thread, [])
        else:
            synced.discard(opened)
    return files + [path for thread, paths in named.items() if not owed[thread] for path in paths]


@contextmanager
def _traced(machine, names):
    """Yields a list that is then filled with each call as it ended: its thread, its name, and the rest of its line."""
    output, calls = machine.folder.parent / "trace", []
    pids = [process.pid for name in names for process in machine.family(name)]
    command = ["strace", "-f", "-y", "-s", "16", "-e", f"trace={_CALLS}", "-o", output, *(f"-p{pid}" for pid in pids)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as strace:
        try:
            yield calls if all("attached" in strace.stderr.readline() for _ in pids) else None
        finally:
            strace.send_signal(signal.SIGINT)
            strace.communicate()
    begun = {}
    for line in output.read_text().splitlines() if output.exists() else ():
        if resumed := _RESUMED.match(line):
            line = begun.pop(resumed[1], "") + resumed[2]
        if found := _WHOLE_OR_BEGUN.match(line):
            if line.endswith("<unfinished ...>") and not found[2].startswith("send"):  # a send counts from its start
                begun[found[1]] = line.removesuffix(" <unfinished ...>")
            else:
                calls.append(found.groups())


def _path(text):
    """strace writes what is not ASCII as octal escapes."""
    return Path(text.encode().decode("unicode_escape").encode("latin-1").decode())
