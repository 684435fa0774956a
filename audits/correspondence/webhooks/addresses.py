"""Where a webhook may point. An administrator must not be able to aim the service at its own network unawares."""

import socket
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from rules.files.source import PlacedError

_PORTS = {"http": 80, "https": 443}
_NAT64 = ip_network("64:ff9b::/96")
# Cloud metadata services that lie outside the link-local ranges.
_METADATA = {ip_address(text) for text in ("100.100.100.200", "168.63.129.16", "fd00:ec2::254", "fd20:ce::254")}


@dataclass(frozen=True)
class Target:
    secure: bool
    host: str
    port: int
    authority: str
    path: str


def target_of(url: str, *, allow_private: bool) -> Target:
    """Parse a webhook's address, and check all that can be told without looking the name up."""
    if not (url.isascii() and url.isprintable()) or " " in url or "\\" in url:
        raise _refusal("Write the address in ASCII, with no spaces or backslashes.")
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port
    except ValueError as error:
        raise _refusal("The host or the port is not valid.") from error
    if parts.scheme not in _PORTS or not host or port == 0:
        raise _refusal("Give a whole address that starts with https:// or http://.")
    if "@" in parts.netloc:
        raise _refusal("Leave out the user name and password. The signature proves who sent a message.")
    if _is_number(host):
        check_address(host, allow_private=allow_private)
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Target(parts.scheme == "https", host, port or _PORTS[parts.scheme], parts.netloc, path)


def resolve(host: str) -> list[str]:
    """Look up the host's IP addresses."""
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def checked_addresses(host: str, resolver: Callable[[str], Sequence[str]], *, allow_private: bool) -> list[str]:
    """Return the host's IP addresses, or refuse it if a webhook may not use one of them.

    Connect to one of these and not to the name, which could point elsewhere a moment later.
    """
    try:
        found = list(dict.fromkeys(resolver(host)))
    except (OSError, UnicodeError):
        found = []
    if not found:
        raise _refusal(f"The name {host} was not found.")
    for address in found:
        check_address(address, allow_private=allow_private)
    return found


def check_address(text: str, *, allow_private: bool) -> None:
    address = _unwrapped(ip_address(text.partition("%")[0]))
    special = address.is_link_local or address.is_multicast or address.is_unspecified or address in _METADATA
    if special or (address.is_reserved and not address.is_loopback):
        raise _refusal(f"{text} is a link-local or reserved address, which a webhook can never use.")
    private = not address.is_global or (isinstance(address, IPv6Address) and address.is_site_local)
    if private and not allow_private:
        raise _refusal(f"{text} is a private address. The operator can allow those with CAISO_WEBHOOK_ALLOW_PRIVATE.")


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """An IPv6 address can stand for an IPv4 one."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_number(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


def _refusal(problem: str) -> PlacedError:
    return PlacedError(("url",), problem)
