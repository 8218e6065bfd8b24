from base64 import b64encode

import pytest
from helpers import free_port
from urllib3.util import parse_url

from vuza.catalog import download, info
from vuza.catalog.hosts.proxies import proxy_for
from vuza.generator import InputError, VuzaError


def paths(server):
    return [request.path for request in server.requests]


@pytest.mark.parametrize("secure_proxy", [False, True])
@pytest.mark.parametrize("setting", ["http_proxy", "HTTPS_PROXY", "ALL_PROXY"])
def test_through_a_proxy(network, trusted, monkeypatch, setting, secure_proxy):
    host = network.host(trusted if setting.isupper() else None)
    proxy = network.proxy(trusted if secure_proxy else None)
    monkeypatch.setenv(setting, proxy.url.replace("//", "//me:p%40%E2%82%AC@"))
    assert info(host.url).periods
    (request,) = proxy.requests
    assert (
        request.headers["Proxy-Authorization"] == f"Basic {b64encode('me:p@€'.encode()).decode()}"
    )
    assert host.requests[0].headers["Proxy-Authorization"] is None


def test_through_socks(network, trusted, monkeypatch):
    proxy = network.socks()
    monkeypatch.setenv("ALL_PROXY", f"socks5://me:p%40ss@{proxy.address}")
    assert download(network.host(trusted).url, [72], catalog="c").periods
    assert proxy.requests == [(b"me", b"p@ss")]


def test_each_redirect_has_its_own_proxy(network, trusted, monkeypatch):
    first, second, third = network.host(), network.host(trusted), network.host()
    first.fault = lambda h: h.reply(status=301, Location=second.url + h.path)
    second.fault = lambda h: h.reply(status=307, Location=third.url + h.path)
    plain, secure = network.proxy(), network.proxy()
    monkeypatch.setenv("http_proxy", plain.address)
    monkeypatch.setenv("https_proxy", secure.url)
    monkeypatch.setenv("all_proxy", f"http://127.0.0.1:{free_port()}")
    monkeypatch.setenv("no_proxy", first.address)
    assert info(first.url).periods
    assert (paths(secure), paths(plain)) == ([second.address], [f"{third.url}/manifest.json"])


@pytest.mark.parametrize(
    ("no_proxy", "exempt", "other"),
    [
        ("localhost:8000", "http://localhost:8000", "http://localhost:8001"),
        ("localhost:443", "https://localhost", "http://localhost"),
        ("a.localhost, .b.localhost", "http://c.b.localhost:1", "http://cb.localhost"),
        ("*.localhost", "http://a.localhost", "http://alocalhost"),
        ("127.0.0.0/24", "http://127.0.0.9", "http://127.0.1.9"),
        ("::1", "http://[::1]:80", "http://127.0.0.1"),
    ],
)
def test_no_proxy(monkeypatch, no_proxy, exempt, other):
    monkeypatch.setenv("ALL_PROXY", "127.0.0.1:3128")
    monkeypatch.setenv("NO_PROXY", no_proxy)
    assert proxy_for(parse_url(exempt)) is None
    assert str(proxy_for(parse_url(other))) == "the proxy 127.0.0.1:3128 (from ALL_PROXY)"


@pytest.mark.parametrize(
    "value",
    ["ftp://me:secret@127.0.0.1", "http://", "http://me:secret@127.0.0.1:port", "http://a..b", " "],
)
def test_a_proxy_that_cannot_be_used(network, monkeypatch, vuza, value):
    host = network.host()
    monkeypatch.setenv("http_proxy", value)
    with pytest.raises(InputError, match="The proxy in http_proxy") as error:
        info(host.url)
    assert "secret" not in str(error.value)
    monkeypatch.setenv("no_proxy", "*")
    assert info(host.url).periods


@pytest.mark.parametrize(
    ("secure", "status", "mend"),
    [(False, 407, "password in all_proxy"), (True, 407, "password in"), (True, 403, "allow")],
)
def test_a_proxy_that_refuses(network, trusted, monkeypatch, waits, secure, status, mend):
    proxy = network.proxy()
    proxy.fault = lambda h: h.reply(status=status)
    monkeypatch.setenv("all_proxy", f"http://me:secret@{proxy.address}")
    with pytest.raises(VuzaError, match=f"refused with HTTP {status}.*{mend}") as error:
        info(network.host(trusted if secure else None).url)
    assert "secret" not in str(error.value)
    assert not waits


def test_a_proxy_that_is_busy(network, trusted, monkeypatch):
    proxy = network.proxy()
    proxy.fault = lambda h: len(proxy.requests) < 4 and h.reply(status=502)
    monkeypatch.setenv("https_proxy", proxy.url)
    assert info(network.host(trusted).url).periods


@pytest.mark.parametrize("scheme", ["http", "socks5", "socks"])
def test_a_proxy_that_is_not_there(network, monkeypatch, scheme):
    monkeypatch.setenv("http_proxy", f"{scheme}://me:secret@127.0.0.1:{free_port()}")
    with pytest.raises(VuzaError, match=r"through the proxy.*refused.* and http_proxy") as error:
        info(network.host().url)
    assert "secret" not in str(error.value)


def test_whose_certificate_is_bad(network, trusted, monkeypatch):
    wrong = network.certificate("localhost")
    for proxy, host, whose in ((wrong, trusted, "the proxy"), (trusted, wrong, "127.0.0.1")):
        monkeypatch.setenv("https_proxy", network.proxy(proxy).url)
        with pytest.raises(VuzaError, match=f"certificate of {whose} is not valid"):
            info(network.host(host).url)
