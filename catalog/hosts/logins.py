"""The password or token for a private release, and where it may be sent."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import ip_address

from urllib3.util import Url

from ...generator import InputError
from . import locations
from .proxies import basic_login, port_of, proxy_for

TOKEN = "VUZA_TOKEN"


@dataclass(frozen=True)
class Login:
    """`setting` is the variable that holds a token, or None for a password in the URL."""

    home: Url = field(repr=False)
    header: str = field(repr=False)
    setting: str | None

    def goes_to(self, url: Url) -> bool:
        before, after = ((u.scheme, port_of(u)) for u in (self.home, url))
        upgraded = (before, after) == (("http", 80), ("https", 443))
        at_home = url.host == self.home.host and (before == after or upgraded)
        return at_home and (self.setting is None or _is_confidential(url))


def token_settings(url: Url) -> list[str]:
    """The variables that may hold this host's token, its own first."""
    if url.url.startswith(tuple(f"{hub}/" for hub in locations.hubs())):
        return ["HF_TOKEN", TOKEN]
    if url.url.startswith(f"{locations.GITHUB_FILES}/"):
        return ["GH_TOKEN", "GITHUB_TOKEN", TOKEN]
    return [TOKEN]


def login_for(url: Url) -> Login | None:
    if url.auth:
        return Login(url, basic_login(url.auth), None)
    for setting in token_settings(url):
        if token := os.environ.get(setting, "").strip().removeprefix("Bearer "):
            if not re.fullmatch(r"[!-~]+", token):  # http.client would quote it in its error
                raise InputError(
                    f"{setting} holds a space or another character that no token has. Set it again."
                )
            return Login(url, f"Bearer {token}", setting)
    return None


def _is_confidential(url: Url) -> bool:
    """Whether a request is encrypted, or else never leaves this computer."""
    if url.scheme == "https":
        return True
    is_local = url.host == "localhost"
    with suppress(ValueError):
        is_local = ip_address((url.host or "").strip("[]")).is_loopback
    return is_local and proxy_for(url) is None
