import shutil
import subprocess
from datetime import UTC, datetime

import pytest

from vuza.catalog import download, info
from vuza.generator import VuzaError

EXPIRED = {"not_after": datetime(2001, 1, 1, tzinfo=UTC)}


def test_an_unknown_authority_fails_at_once(network, waits, vuza):
    errors = vuza("download", network.host(network.certificate()).url, status=1).stderr
    assert "TLS certificate of 127.0.0.1 is not valid (unable to get local issuer" in errors
    assert "set SSL_CERT_FILE" in errors
    assert "later" not in errors
    assert not waits


@pytest.mark.parametrize(
    ("options", "words"),
    [(EXPIRED, "has expired.*clock"), ({"name": "localhost"}, "mismatch.*host's name")],
)
def test_a_bad_certificate_fails_at_once(network, trusted, waits, options, words):
    with pytest.raises(VuzaError, match=words):
        info(network.host(network.certificate(**options)).url)
    assert not waits


def test_a_redirect_names_the_host_at_fault(network, trusted):
    front, back = network.host(trusted), network.host(trusted)
    front.fault = lambda h: h.reply(status=302, Location=back.url.replace("127.0.0.1", "localhost"))
    with pytest.raises(VuzaError, match="certificate of localhost"):
        info(front.url)


@pytest.mark.parametrize("setting", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"])
def test_the_usual_settings(network, setting, monkeypatch, tmp_path):
    url = network.host(network.certificate()).url
    monkeypatch.setenv(setting, "authority.pem")
    with pytest.raises(VuzaError, match=rf"read from authority\.pem\. Correct {setting}"):
        info(url)
    network.authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    assert download(url, [72], catalog="c").periods[0].canon_count == 36


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not on PATH")
@pytest.mark.parametrize("setting", ["SSL_CERT_DIR", "REQUESTS_CA_BUNDLE"])
def test_a_folder_of_authorities(network, setting, monkeypatch, tmp_path):
    pem = network.authority.cert_pem.bytes()
    name = subprocess.check_output(["openssl", "x509", "-hash", "-noout"], input=pem)
    (tmp_path / f"{name.decode().strip()}.0").write_bytes(pem)
    monkeypatch.setenv(setting, str(tmp_path))
    assert info(network.host(network.certificate()).url).periods


def test_a_stale_setting_spoils_nothing(network, trusted, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "gone.pem")
    assert info(network.host(trusted).url).periods


def test_a_host_that_has_no_tls(network):
    with pytest.raises(VuzaError, match=r"TLS failed.*Check the address"):
        info(f"https://{network.host().address}")
