"""A mail server and a webhook receiver that keep all that they are sent."""

import asyncio
import email
import email.policy
import json
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.smtp import SMTP


class Inbox:
    """Every copy of each message, by its ID."""

    def __init__(self):
        self.copies = defaultdict(list)
        self.arrived, self._answer = threading.Event(), threading.Event()
        self._answer.set()

    def hold(self):
        """Take the next message, and do not say so yet. A fault now falls between sending and committing."""
        self._answer.clear()
        self.arrived.clear()

    def release(self):
        self._answer.set()

    def take(self, id, content):
        self.copies[id].append(content)
        self.arrived.set()
        self._answer.wait()

    def repeats(self):
        return sum(len(copies) - 1 for copies in self.copies.values())


class MailServer(Inbox):
    def __init__(self, **options):
        super().__init__()
        self._loop = asyncio.new_event_loop()
        options |= {"hostname": "drill", "loop": self._loop}
        listening = self._loop.create_server(lambda: SMTP(self, **options), "127.0.0.1", 0)
        self._server = self._loop.run_until_complete(listening)
        self.url = f"smtp://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        threading.Thread(target=self._loop.run_forever, daemon=True).start()

    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.take(mail["Message-ID"].strip(" <").partition("@")[0], (mail["To"], mail["Subject"], mail.get_content()))
        return "250 OK"

    def close(self):
        self.release()
        self._loop.call_soon_threadsafe(self._server.close)
        self._loop.call_soon_threadsafe(self._loop.stop)


class WebhookReceiver(Inbox):
    def __init__(self):
        super().__init__()
        inbox = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(length := int(self.headers.get("Content-Length", -1)))
                if len(body) == length:  # or else the sender was killed part way
                    inbox.take(self.headers["webhook-id"], json.loads(body))
                    self.send_response_only(204)
                    self.end_headers()

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *request: None  # answering a sender that has been killed
        self.url = f"http://127.0.0.1:{self._server.server_port}/"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def close(self):
        self.release()
        self._server.shutdown()
        self._server.server_close()
