"""The drill's own PostgreSQL, broker, web server, worker and scheduler. It touches no process but these."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import psutil
import psycopg

from compliance.runtime import data_folder, processes
from compliance.runtime.database.embedded import server_in, url_at
from compliance.runtime.database.postgres import SHORT_FOLDER
from tests.service import wait_for

SERVICE = ("web", "worker", "scheduler")
_START = datetime(2026, 1, 5, 17, tzinfo=UTC)


class Machine:
    def __init__(self, folder, *, redis, **settings):
        data_folder.prepare(folder)
        self.folder, self.redis, self.log = folder, redis, []
        self.ahead = _START.timestamp() - time.time()
        self.running, self._servers = {}, {}
        # As `serve` does, it holds the port while the web server is down.
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self.database_url = url_at(server_in(folder).sockets())
        self._sockets = tempfile.TemporaryDirectory(prefix="caiso-drill-", dir=SHORT_FOLDER)
        # Through a pipe, so that a limit on the size of files does not silence the log.
        reading, self._output = os.pipe()
        threading.Thread(target=self._keep_log, args=[reading], daemon=True).start()
        environment = {name: os.environ[name] for name in ("PATH", "HOME", "LANG") if name in os.environ} | {
            "DJANGO_SETTINGS_MODULE": "compliance.settings",
            "CAISO_DATA_DIR": str(folder),
            "CAISO_BASE_URL": self.url,
            "DATABASE_URL": self.database_url,
            "CELERY_BROKER_URL": f"redis+socket://{self._sockets.name}/redis.sock" if redis else "",
            **settings,
        }
        self._launcher = subprocess.Popen(
            [sys.executable, "-m", "tests.drill.launcher"],
            cwd=Path(__file__).parents[2],
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            pass_fds=[self._listener.fileno()],
            text=True,
        )

    def now(self):
        return datetime.fromtimestamp(time.time() + self.ahead, UTC)

    def start(self, *names):
        modules = {
            "web": processes.web_server(self._listener.fileno()),
            "worker": processes.WORKER,
            "scheduler": processes.SCHEDULER,
        }
        for name in names:
            if name == "database":
                self._start_database()
            elif name == "broker":
                self._start_broker()
            else:
                self.running[name] = psutil.Process(self._order(name=name, arguments=modules[name], ahead=self.ahead))

    def kill(self, *names):
        """kill -9 each, with all its children."""
        for name in names:
            self.running[name].suspend()  # so that it forks no child behind our back
            family = self.family(name)
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            pid = self.running.pop(name).pid
            self._servers.pop(name).wait() if name in self._servers else self._order(wait=pid)
            wait_for(lambda: not any(map(_is_alive, family)))  # noqa: B023

    def family(self, name):
        return [self.running[name], *self.running[name].children(recursive=True)]

    def ended(self):
        return [name for name, process in self.running.items() if not _is_alive(process)]

    def run(self, *arguments):
        """The exit status of `python -m`."""
        return self._order(wait=self._order(name="command", arguments=arguments, ahead=self.ahead))

    def query(self, statement, *values):
        with psycopg.connect(self.database_url) as connection:
            return connection.execute(statement, values or None).fetchall()

    def close(self):
        self._launcher.communicate()
        for server in self._servers.values():
            server.send_signal(signal.SIGINT)
            server.wait()
        self._listener.close()
        self._sockets.cleanup()
        server_in(self.folder).remove_sockets()
        os.close(self._output)

    def _start_database(self):
        server = server_in(self.folder)
        if not (server.pgdata / "PG_VERSION").exists():
            server.ensure_pgdata_inited()
        command = [server.bin_path / "postgres", *server.arguments()]
        self._spawn("database", [*command, "-c", "log_min_messages=panic"], user=server.system_user)
        wait_for(self._database_answers)

    def _database_answers(self):
        with suppress(psycopg.OperationalError):
            return self.query("SELECT 1")

    def _start_broker(self):
        options = ["--port", "0", "--unixsocket", "redis.sock", "--save", "", "--logfile", os.devnull]
        self._spawn("broker", [shutil.which("redis-server"), *options], cwd=self._sockets.name)

    def _spawn(self, name, command, **options):
        self._servers[name] = subprocess.Popen(command, stdout=self._output, stderr=self._output, **options)
        self.running[name] = psutil.Process(self._servers[name].pid)

    def _order(self, **order):
        print(json.dumps(order), file=self._launcher.stdin, flush=True)
        answer = self._launcher.stdout.readline()
        assert answer, "the launcher has ended"
        return int(answer)

    def _keep_log(self, pipe):
        with os.fdopen(pipe, errors="replace") as lines:
            for line in lines:
                self.log.append(line)


def _is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
