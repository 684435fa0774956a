"""AMQP over TLS, taking the same options in its address as Redis does."""

import ssl
from typing import Any

from kombu.transport import pyamqp


class Transport(pyamqp.SSLTransport):
    def __init__(self, client: Any, **options: Any) -> None:
        super().__init__(client, **options)
        self._host = client.hostname or "localhost"  # Kombu later replaces `localhost` with its number

    def establish_connection(self) -> Any:
        client: Any = self.client
        given = client.ssl
        chosen = given if isinstance(given, dict) else {}
        verify = chosen.get("ssl_cert_reqs", ssl.CERT_REQUIRED)
        client.ssl = {name: chosen.get(f"ssl_{name}") for name in ("ca_certs", "certfile", "keyfile")}
        client.ssl["cert_reqs"] = verify
        if verify != ssl.CERT_NONE and chosen.get("ssl_check_hostname", True):
            client.ssl["server_hostname"] = self._host  # naming it is what turns the check on
        try:
            return super().establish_connection()
        finally:  # a copy of this connection starts from these
            client.ssl, client.hostname = given, self._host
