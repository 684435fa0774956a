"""An S3 server on loopback: moto's. It keeps its files in memory, so it is cut off or filled, and never killed."""

import logging
import random
import socket
import threading

import requests

_FULL = b"<Error><Code>QuotaExceeded</Code><Message>The bucket is full.</Message></Error>"


class Bucket:
    def __init__(self):
        from moto.server import create_backend_app  # slow to import
        from werkzeug.serving import make_server

        logging.getLogger("werkzeug").setLevel(logging.CRITICAL)
        self.is_full, self.is_cut_off, self.dropped = False, False, 0
        self._moto = create_backend_app("s3")
        self._server = make_server("127.0.0.1", 0, self._answer, threaded=True)
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        endpoint = f"http://127.0.0.1:{self._server.port}"
        with requests.Session() as session:
            session.trust_env = False
            session.put(f"{endpoint}/drill", timeout=60, headers={"Authorization": "drill"}).raise_for_status()
        self.settings = {
            "CAISO_EVIDENCE_URL": f"s3://drill/files?endpoint={endpoint}&region=us-east-1",
            "AWS_ACCESS_KEY_ID": "dummy",
            "AWS_SECRET_ACCESS_KEY": "dummy",
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": "/dev/null",
            "AWS_SHARED_CREDENTIALS_FILE": "/dev/null",
        }

    def close(self):
        self._server.shutdown()

    def _answer(self, request, start_response):
        is_put = request["REQUEST_METHOD"] == "PUT"
        if self.is_cut_off and (is_put or self.dropped):  # the cut begins in the middle of a put
            if random.random() < 0.5:  # it is done, and only the answer is lost
                list(self._moto(request, lambda *answer: None))
            self.dropped += 1
            request["werkzeug.socket"].shutdown(socket.SHUT_RDWR)
            raise ConnectionError
        if self.is_full and is_put:
            request["wsgi.input"].read(int(request.get("CONTENT_LENGTH") or 0))
            start_response("507 Insufficient Storage", [("Content-Length", str(len(_FULL)))])
            return [_FULL]
        return self._moto(request, start_response)
