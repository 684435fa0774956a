"""The guard alone, on strings and stub resolvers. Nothing here opens a connection."""

import socket

import pytest

from audits.correspondence.webhooks.addresses import Target, check_address, checked_addresses, target_of
from rules.errors import InputError


def verdict(address):
    for name, allow_private in (("public", False), ("private", True)):
        try:
            check_address(address, allow_private=allow_private)
        except InputError:
            continue
        return name
    return "never"


@pytest.mark.parametrize(
    ("expected", "addresses"),
    [
        ("public", "93.184.216.34 2606:2800:220:1::1 ::ffff:93.184.216.34"),
        ("private", "127.0.0.1 ::1 10.1.2.3 172.16.0.1 192.168.1.1 100.64.0.1 fc00::1 fec0::1 ::ffff:10.1.2.3"),
        ("never", "169.254.1.1 fe80::1 fe80::1%eth0 0.0.0.0 :: 224.0.0.1 255.255.255.255 fd00:ec2::254"),
        ("never", "::ffff:169.254.1.1 64:ff9b::169.254.1.1 2002:a9fe:101:: ::169.254.1.1"),
    ],
)
def test_addresses(expected, addresses):
    assert {address: verdict(address) for address in addresses.split()} == dict.fromkeys(addresses.split(), expected)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("ftp://bidding.example/", "https://"),
        ("bidding.example/hooks", "https://"),
        ("https:///hooks", "https://"),
        ("https://user:word@bidding.example/", "user name"),
        ("https://bidding.example:99999/", "port"),
        ("https://[::1/", "host"),
        ("https://bidding.example/\r\nX: y", "ASCII"),
        ("http://10.0.0.1/", "private"),
        ("http://[fe80::1]/", "link-local"),
    ],
)
def test_a_bad_address_is_refused_with_its_cause(url, cause):
    with pytest.raises(InputError, match=cause):
        target_of(url, allow_private=False)


def test_a_good_address():
    found = target_of("https://bidding.example?a=1#b", allow_private=False)
    assert found == Target(True, "bidding.example", 443, "bidding.example", "/?a=1")


def test_every_address_of_a_name_must_pass():
    def unknown(host):
        raise socket.gaierror

    assert checked_addresses("a.example", lambda host: ["93.184.216.34"] * 2, allow_private=False) == ["93.184.216.34"]
    with pytest.raises(InputError, match="private"):
        checked_addresses("a.example", lambda host: ["93.184.216.34", "10.0.0.1"], allow_private=False)
    with pytest.raises(InputError, match="not found"):
        checked_addresses("a.example", unknown, allow_private=True)
