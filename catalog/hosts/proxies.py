"""Which proxy a request goes through, by the settings that curl and pip follow."""

import os
from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import ip_address, ip_network
from ssl import SSLContext
from urllib.parse import unquote, unquote_to_bytes, urljoin
from urllib.request import getproxies, proxy_bypass

from urllib3 import PoolManager, ProxyManager
from urllib3.util import Url, parse_url

from ...generator import InputError

_WEB = ("http", "https")
_SOCKS = ("socks4", "socks4a", "socks5", "socks5h", "socks")


@dataclass(frozen=True)
class Proxy:
    url: Url = field(repr=False)  # it may hold a password
    setting: str

    def __str__(self) -> str:
        return f"the proxy {self.url.netloc} (from {self.setting})"


def pool_for(proxy: Proxy | None, tls: SSLContext | None) -> PoolManager:
    if proxy is None:
        return PoolManager(ssl_context=tls)
    address, auth = f"{proxy.url.scheme}://{proxy.url.netloc}", proxy.url.auth
    if proxy.url.scheme in _WEB:
        login = {"Proxy-Authorization": basic_login(auth)} if auth else {}
        return ProxyManager(address, proxy_headers=login, ssl_context=tls, proxy_ssl_context=tls)
    from urllib3.contrib.socks import SOCKSProxyManager

    user, _, password = map(unquote, (auth or "").partition(":"))
    address = address.replace("socks://", "socks5h://")  # as desktops mean it
    return SOCKSProxyManager(address, user or None, password or None, ssl_context=tls)


def valid_url(text: str, schemes: tuple[str, ...] = _WEB, base: str = "") -> Url | None:
    with suppress(ValueError):
        url = parse_url(urljoin(base, text))
        # The socket encodes a host so, and would fail on an empty or overlong label.
        if url.host and url.host.encode("idna") and url.scheme in schemes:
            return url
    return None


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
    if proxy := valid_url(text if "://" in text else f"http://{text}", (*_WEB, *_SOCKS)):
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
