import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from audits.correspondence.webhooks import services
from tests.world import pt


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.received.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.server.answer(self)

    def do_GET(self):
        self.server.received.append((self.path, self.headers, b""))

    def log_message(self, *args):
        pass


class Receiver(ThreadingHTTPServer):
    """A bidding system on loopback."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.received, self.status = [], 204
        self.url = f"http://127.0.0.1:{self.server_port}/hooks?key=private"

    def answer(self, handler):
        handler.send_response(self.status)
        handler.send_header("Location", "/elsewhere")
        handler.end_headers()

    @property
    def payloads(self):
        return [json.loads(body) for _, _, body in self.received]


@pytest.fixture
def receiver(settings):
    settings.WEBHOOK_ALLOW_PRIVATE = True
    with Receiver() as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def webhook(world, receiver):
    return services.add(name="Bidding system", url=receiver.url, by=world.administrator, now=pt("2025-01-01 09:00"))
