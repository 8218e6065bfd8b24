"""Which proxy a request goes through, by the settings that curl and pip follow."""

import os
from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import ip_address, ip_network
from ssl import SSLContext
from urllib.parse import unquote, unquote_to_bytes
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3.util import Url, parse_url

from ...generator import InputError

_SCHEMES = ("http", "https", "socks4", "socks4a", "socks5", "socks5h")


@dataclass(frozen=True)
class Proxy:
    url: Url = field(repr=False)  # it may hold a password
    setting: str

    def __str__(self) -> str:
        return f"the proxy {self.url.netloc} (from {self.setting})"

    def pool(self, tls: SSLContext | None) -> urllib3.PoolManager:
        address = f"{self.url.scheme}://{self.url.netloc}"
        if self.url.scheme in ("http", "https"):
            login = {"Proxy-Authorization": basic_login(self.url.auth)} if self.url.auth else {}
            return urllib3.ProxyManager(
                address, proxy_headers=login, ssl_context=tls, proxy_ssl_context=tls
            )
        from urllib3.contrib.socks import SOCKSProxyManager

        user, _, password = map(unquote, (self.url.auth or "").partition(":"))
        return SOCKSProxyManager(address, user or None, password or None, ssl_context=tls)


def basic_login(auth: str) -> str:
    """The header for a URL's `NAME:PASSWORD`, byte for byte. A name alone gets the colon too."""
    name, _, password = auth.partition(":")
    return f"Basic {b64encode(unquote_to_bytes(f'{name}:{password}')).decode()}"


def port_of(url: Url) -> int:
    return url.port or (443 if url.scheme == "https" else 80)


def proxy_for(url: Url) -> Proxy | None:
    settings = getproxies()
    key = next((key for key in (url.scheme, "all") if key in settings), None)
    if key is None or _is_exempt(url, settings.get("no", "")):
        return None
    text = settings[key].strip()
    names = (n for n, v in os.environ.items() if (n.lower(), v) == (f"{key}_proxy", settings[key]))
    setting = next(names, "the system's settings")
    with suppress(ValueError):
        proxy = parse_url(text if "://" in text else f"http://{text}")
        (proxy.host or "").encode("idna")  # as the socket will, to find an empty label
        if proxy.scheme == "socks":  # as desktops write it
            proxy = proxy._replace(scheme="socks5h")
        if proxy.host and proxy.scheme in _SCHEMES:
            return Proxy(proxy, setting)
    # The value is not quoted: where it does not parse, its password cannot be told from the rest.
    raise InputError(
        f"The proxy in {setting} is not an http, https or socks URL. Write it as http://HOST:PORT, "
        f"with any password percent-encoded, or add {url.host} to no_proxy."
    )


def _is_exempt(url: Url, no_proxy: str) -> bool:
    """The standard library knows names and ports, but not wildcards or ranges of addresses."""
    host = url.host or ""
    for entry in no_proxy.lower().replace(",", " ").split():
        if entry.startswith("*") and host.endswith(entry[1:]):
            return True
        with suppress(ValueError):
            if ip_address(host.strip("[]")) in ip_network(entry.strip("[]"), strict=False):
                return True
    return bool(proxy_bypass(f"{host}:{port_of(url)}"))
