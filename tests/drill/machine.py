"""The drill's own PostgreSQL, broker, web servers, workers and scheduler. It touches no process but these."""

import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import psutil
import psycopg

from compliance.runtime import data_folder, processes
from compliance.runtime.database.embedded import server_in, url_at
from compliance.runtime.database.postgres import SHORT_FOLDER

CHECKOUT = Path(__file__).parents[2]
_START = datetime(2026, 1, 5, 17, tzinfo=UTC)
PATIENCE = 300


def wait_for(condition, pause=0.02):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still waiting after {PATIENCE} s"
        time.sleep(pause)
    return result


class Machine:
    def __init__(self, folder, *, broker, copies, log_file=None, **settings):
        data_folder.prepare(folder)
        self.folder, self.log, self._log_file = folder, deque(maxlen=100), log_file
        self.ahead = _START.timestamp() - time.time()
        self.running, self._servers, self._launchers, self._launched_by, self._connection = {}, {}, [], {}, None
        # As `serve` does, it holds the port while the web servers are down.
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self.database_url = url_at(server_in(folder).sockets())
        self._brokers_folder = tempfile.TemporaryDirectory(prefix="caiso-drill-", dir=SHORT_FOLDER)
        self.broker = broker(Path(self._brokers_folder.name), folder)
        self.webs, self.workers = ([f"{kind}-{n + 1}" for n in range(copies)] for kind in ("web", "worker"))
        self._modules = {
            **dict.fromkeys(self.webs, (*processes.web_server(self._listener.fileno()), "--processes=1")),
            **dict.fromkeys(self.workers, processes.WORKER),
            "markets": processes.MARKET_WORKER,
            "scheduler": processes.SCHEDULER,
        }
        self.service = list(self._modules)
        # Through a pipe, so that a limit on the size of files does not silence the log.
        reading, self._output = os.pipe()
        threading.Thread(target=self._keep_log, args=[reading], daemon=True).start()
        self._environment = {name: os.environ[name] for name in ("PATH", "HOME", "LANG") if name in os.environ} | {
            "DJANGO_SETTINGS_MODULE": "compliance.settings",
            "CAISO_DATA_DIR": str(folder),
            "CAISO_BASE_URL": self.url,
            "DATABASE_URL": self.database_url,
            "CELERY_BROKER_URL": self.broker.url,
            **settings,
        }

    def install(self, source):
        """Whatever starts from now on runs the code in this folder."""
        launcher = subprocess.Popen(
            [sys.executable, "-m", "tests.drill.launcher"],
            cwd=source,
            env=self._environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            pass_fds=[self._listener.fileno()],
            text=True,
        )
        self._launchers.append(launcher)

    def now(self):
        return datetime.fromtimestamp(time.time() + self.ahead, UTC)

    def start(self, *names):
        for name in names:
            if name == "database":
                self._start_database()
            elif name in self.broker.servers:
                self._spawn(name, **self.broker.servers[name])
            else:
                launcher = self._launched_by[name] = self._launchers[-1]
                pid = _order(launcher, name=name, arguments=self._modules[name], ahead=self.ahead)
                self.running[name] = psutil.Process(pid)

    def kill(self, *names):
        """kill -9 each, with all its children."""
        for name in names:
            self.running[name].suspend()  # so that it forks no child behind our back
            family = self.family(name)
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            pid = self.running.pop(name).pid
            self._servers.pop(name).wait() if name in self._servers else _order(self._launched_by[name], wait=pid)
            wait_for(lambda: not any(map(_is_alive, family)))  # noqa: B023

    def family(self, name):
        return [self.running[name], *self.running[name].children(recursive=True)]

    def ended(self):
        return [name for name, process in self.running.items() if not _is_alive(process)]

    def run(self, *arguments):
        """The exit status of `python -m`."""
        launcher = self._launchers[-1]
        return _order(launcher, wait=_order(launcher, name="command", arguments=arguments, ahead=self.ahead))

    def query(self, statement, *values):
        if self._connection is None or self._connection.closed:
            self._connection = psycopg.connect(self.database_url, autocommit=True)
        cursor = self._connection.execute(statement, values or None)
        return cursor.fetchall() if cursor.description else None

    def close(self):
        for launcher in self._launchers:
            launcher.communicate()
        self.kill(*(name for name in reversed(self.broker.servers) if name in self._servers))
        if self._connection:
            self._connection.close()
        if database := self._servers.get("database"):
            database.send_signal(signal.SIGINT)
            database.wait()
        self._listener.close()
        self._brokers_folder.cleanup()
        server_in(self.folder).remove_sockets()
        os.close(self._output)

    def _start_database(self):
        server = server_in(self.folder)
        if not (server.pgdata / "PG_VERSION").exists():
            server.ensure_pgdata_inited()
        # A small log keeps the recovery from a crash short, however long the drill has run.
        options = ["-c", "log_min_messages=panic", "-c", "max_wal_size=64MB", "-c", "min_wal_size=32MB"]
        self._spawn("database", [server.bin_path / "postgres", *server.arguments(), *options], user=server.system_user)
        wait_for(self._database_answers, 0.1)

    def _database_answers(self):
        with suppress(psycopg.OperationalError):
            return self.query("SELECT 1")

    def _spawn(self, name, args, **options):
        output = {"stdin": subprocess.DEVNULL, "stdout": self._output, "stderr": self._output}
        self._servers[name] = subprocess.Popen(args, start_new_session=True, **output, **options)
        self.running[name] = psutil.Process(self._servers[name].pid)

    def _keep_log(self, pipe):
        with os.fdopen(pipe, errors="replace") as lines, Path(self._log_file or os.devnull).open("w", 1) as file:
            for line in lines:
                self.log.append(line)
                file.write(line)


def _order(launcher, **order):
    print(json.dumps(order), file=launcher.stdin, flush=True)
    answer = launcher.stdout.readline()
    assert answer, "the launcher has ended"
    return int(answer)


def _is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
