"""The drill's own brokers. Each gives its address and the commands that start it, and says what is queued."""

import os
import random
import shutil
import socket
from contextlib import suppress
from pathlib import Path

import kombu
from amqp.exceptions import AMQPError
from kombu.exceptions import OperationalError

_QUEUE, _LOOPBACK = "caiso-compliance", "127.0.0.1"


class Folder:
    url = ""

    def __init__(self, own, data):
        self.folder, self.servers = data / "broker", {}

    @staticmethod
    def program():
        return True

    def queued(self):
        return len(list(self.folder.glob(f"*.{_QUEUE}.msg")))

    def has_workers(self, count):
        return True


class Redis:
    """It keeps nothing, so it comes back empty."""

    def __init__(self, own, data):
        self.url = f"redis+socket://{own}/redis.sock"
        options = ["--port", "0", "--unixsocket", "redis.sock", "--save", "", "--logfile", os.devnull]
        self.servers = {"broker": {"args": [self.program(), *options], "cwd": own}}

    @staticmethod
    def program():
        return shutil.which("redis-server")

    def queued(self):
        with kombu.Connection(self.url) as connection:
            return connection.default_channel.client.llen(_QUEUE)

    def has_workers(self, count):
        return True


class RabbitMQ:
    """A node with its own folder, ports and port mapper (epmd), all on loopback. It keeps its queues on disk."""

    def __init__(self, own, data):
        port, cluster_port, mapper_port = _free_ports(3)
        self.url = f"amqp://guest:guest@{_LOOPBACK}:{port}//"
        (own / "rabbitmq.conf").write_text(f"listeners.tcp.1 = {_LOOPBACK}:{port}\nlog.console = false\n")
        (own / "plugins").write_text("[].")
        (own / "environment").touch()
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(own),
            "LANG": "C.UTF-8",
            "ERL_EPMD_ADDRESS": _LOOPBACK,
            "ERL_EPMD_PORT": str(mapper_port),
            "ERL_FLAGS": "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "+S 1:1",
            "RABBITMQ_NODENAME": "drill@localhost",
            "RABBITMQ_DIST_PORT": str(cluster_port),
            "RABBITMQ_CONF_ENV_FILE": str(own / "environment"),
            "RABBITMQ_CONFIG_FILE": str(own / "rabbitmq.conf"),
            "RABBITMQ_ADVANCED_CONFIG_FILE": str(own / "advanced.config"),
            "RABBITMQ_ENABLED_PLUGINS_FILE": str(own / "plugins"),
            "RABBITMQ_MNESIA_BASE": str(own / "data"),
            "RABBITMQ_LOG_BASE": str(own / "log"),
        }
        commands = {"epmd": ["epmd"], "broker": [self.program()]}
        self.servers = {name: {"args": args, "env": environment, "cwd": own} for name, args in commands.items()}

    @staticmethod
    def program():
        """What Linux packages put on the PATH is a wrapper for the machine's own node."""
        packaged = Path("/usr/lib/rabbitmq/bin/rabbitmq-server")
        return shutil.which("epmd") and (str(packaged) if packaged.exists() else shutil.which("rabbitmq-server"))

    def queued(self):
        return self._queue().message_count

    def has_workers(self, count):
        """Or one worker could hide that the other never came back."""
        with suppress(OSError, AMQPError, OperationalError):
            return self._queue().consumer_count == count

    def _queue(self):
        with kombu.Connection(self.url) as connection:
            connection.ensure_connection(max_retries=0)
            return connection.channel().queue_declare(_QUEUE, passive=True)


BROKERS = {"folder": Folder, "redis": Redis, "rabbitmq": RabbitMQ}


def _free_ports(count):
    """Below those that the kernel hands out, so that none is taken while its server is down."""
    ports = []
    for port in random.sample(range(20_000, 25_000), 100):
        with suppress(OSError), socket.create_server((_LOOPBACK, port)):
            ports.append(port)
        if len(ports) == count:
            return ports
    raise OSError("no port is free")
