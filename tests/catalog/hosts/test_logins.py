from base64 import b64encode
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from vuza.catalog import download, info
from vuza.catalog.hosts.logins import login_for
from vuza.generator import InputError, VuzaError


def logins(server):
    return {request.headers["Authorization"] for request in server.requests}


def private(server, header="Bearer secret", status=401):
    server.fault = lambda h: h.headers["Authorization"] != header and h.reply(status=status)
    return server


@pytest.mark.parametrize("status", [401, 403, 404])
def test_a_private_release(network, trusted, monkeypatch, vuza, status):
    host = private(network.host(trusted), status=status)
    assert "put a token in VUZA_TOKEN" in vuza("download", host.url, status=1).stderr
    monkeypatch.setenv("VUZA_TOKEN", "old-secret")
    assert f"{host.address} in VUZA_HOST" in vuza("download", host.url, status=1).stderr
    assert logins(host) == {None}
    monkeypatch.setenv("VUZA_HOST", host.address)
    refused = vuza("download", host.url, status=1).output
    assert "the token in VUZA_TOKEN is current" in refused
    monkeypatch.setenv("VUZA_TOKEN", "secret\n")
    assert "secret" not in refused + vuza("info", host.url).output


@pytest.mark.parametrize("login", ["", "me:secret@"])
def test_a_login_is_not_passed_on(network, trusted, monkeypatch, login):
    monkeypatch.setenv("VUZA_TOKEN", "secret")
    monkeypatch.setenv("VUZA_HOST", "127.0.0.1")
    Path("netrc").write_text("default login me password other")
    monkeypatch.setenv("NETRC", "netrc")
    home, other = network.host(trusted), network.host(trusted)
    home.fault = lambda h: h.reply(
        status=302,
        Location=other.url + h.path[6:] if h.path.startswith("/moved") else f"/moved{h.path}",
    )
    download(f"https://{login}{home.address}", [72], catalog="c")
    assert logins(home) == {"Basic bWU6c2VjcmV0" if login else "Bearer secret"}
    assert logins(other) == {None}


@pytest.mark.parametrize(
    ("typed", "sent"), [("me", "me:"), ("me:", "me:"), (":pw", ":pw"), ("m%40e:a:b", "m@e:a:b")]
)
def test_a_basic_login_always_has_its_colon(network, monkeypatch, typed, sent):
    info(f"http://{typed}@{(host := network.host()).address}")
    assert logins(host) == {f"Basic {b64encode(sent.encode()).decode()}"}


@pytest.mark.parametrize(
    ("home", "url", "sent"),
    [
        ("a.localhost", "https://A.localhost:444/x", True),
        ("A.localhost:443", "https://a.localhost", True),
        ("https://a.localhost/vuza/", "https://a.localhost:443", True),
        ("localhost:8000", "http://localhost:8000", True),
        ("[::1]", "http://[::1]:8000", True),
        ("", "https://localhost", False),
        ("a.localhost", "http://a.localhost", False),
        ("https://localhost", "http://localhost", False),
        ("localhost", "https://a.localhost", False),
        ("a.localhost", "https://a.localhost.localhost", False),
        ("https://localhost", "https://localhost:444", False),
        ("localhost:port", "https://localhost", False),
    ],
)
def test_a_token_goes_only_to_its_host(monkeypatch, home, url, sent):
    monkeypatch.setenv("VUZA_TOKEN", "secret")
    monkeypatch.setenv("VUZA_HOST", home)
    login = login_for(urlsplit(url))
    assert login.header == ("Bearer secret" if sent else None)
    assert "secret" not in repr(login)


def test_a_token_is_not_shown_to_a_proxy(network, trusted, monkeypatch):
    proxy = network.proxy()
    monkeypatch.setenv("all_proxy", proxy.url)
    monkeypatch.setenv("VUZA_HOST", "127.0.0.1")
    monkeypatch.setenv("VUZA_TOKEN", "secret")
    assert info(private(network.host(trusted)).url).periods
    with pytest.raises(VuzaError, match="use https"):
        info(private(network.host()).url)
    assert logins(proxy) == {None}


def test_the_token_of_a_service_stays_with_it(network, monkeypatch):
    for name in ("HF_TOKEN", "GH_TOKEN", "GITHUB_TOKEN", "VUZA_TOKEN"):
        monkeypatch.setenv(name, name)
    info((host := network.host()).url)
    assert logins(host) == {None}
    assert login_for(urlsplit("https://huggingface.co/")).header == "Bearer HF_TOKEN"
    assert login_for(urlsplit("https://raw.githubusercontent.com/")).header == "Bearer GH_TOKEN"
    assert login_for(urlsplit("https://huggingface.co.localhost/")).header is None


@pytest.mark.parametrize("status", [400, 401])
def test_a_stale_token_does_not_shut_off_a_public_release(network, monkeypatch, status):
    monkeypatch.setenv("VUZA_TOKEN", "stale")
    monkeypatch.setenv("VUZA_HOST", "127.0.0.1")
    host = private(network.host(), None, status)
    assert download(host.url, [72], catalog="c").periods
    assert [bool(request.headers["Authorization"]) for request in host.requests].count(True) == 1


@pytest.mark.parametrize("token", ["secret\nHost: a", "secret é"])
def test_what_is_no_token(network, monkeypatch, token):
    monkeypatch.setenv("VUZA_TOKEN", token)
    monkeypatch.setenv("VUZA_HOST", "127.0.0.1")
    with pytest.raises(InputError, match="VUZA_TOKEN holds") as error:
        info(network.host().url)
    assert "secret" not in str(error.value)
