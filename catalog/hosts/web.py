"""Read the files of a release over http(s): what each reply means, and which bytes it holds."""

import math
import re
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from email.utils import mktime_tz, parsedate_tz
from urllib.parse import quote

from urllib3 import BaseHTTPResponse

from ...generator import InputError, VuzaError
from ..record.manifest import MANIFEST
from .client import Client
from .locations import shown
from .logins import Login, login_for, token_settings
from .proxies import valid_url
from .retrying import PassingError

_CHUNK = 1 << 16
_REFUSALS = (400, 401, 403, 404)  # some hosts deny that a private file exists
# Other words turn up in Content-Encoding by mistake, and leave the bytes as they are.
_COMPRESSIONS = {"gzip", "x-gzip", "deflate", "br", "zstd", "compress"}


class WebReader:
    def __init__(self, location: str) -> None:
        self._where = shown(location).rstrip("/")
        if (url := valid_url(location)) is None:
            raise InputError(f"{self._where} is not a valid URL. Check it.")
        self._folder = url._replace(path=f"{(url.path or '').rstrip('/')}/")
        self._client, self._login = Client(), login_for(self._folder)

    def read(self, name: str, offset: int) -> Iterator[bytes]:
        # With no range to be had, the file comes whole, and what we have of it is passed over.
        for first in (offset, 0) if offset else (0,):
            with self._get(name, self._login, first) as reply:
                if name == MANIFEST and reply.status in _REFUSALS and self._drop_needless_token():
                    yield from self.read(name, offset)
                    return
                if first and reply.status == 416:
                    continue
                self._check(reply, name)
                if (start := _start(reply, first)) is not None:
                    yield from _body(reply, offset - start)
                    return
        raise VuzaError(
            f"{self._where}/{name} came as a part that was not asked for (HTTP 206). "
            "Tell its publisher."
        )

    def _get(
        self, name: str, login: Login | None, offset: int = 0
    ) -> AbstractContextManager[BaseHTTPResponse]:
        # Parquet is compressed already, and an offset means nothing in a compressed stream.
        headers = {"Accept-Encoding": "gzip" if name == MANIFEST else "identity"}
        if offset:
            headers["Range"] = f"bytes={offset}-"
        url = self._folder._replace(path=f"{self._folder.path}{quote(name)}")
        return self._client.get(url, headers, login, f"{self._where}/{name}")

    def _drop_needless_token(self) -> bool:
        """A token that is stale, or meant for another host, must not shut off a public release."""
        if not (self._login and self._login.setting):
            return False
        with self._get(MANIFEST, None) as reply:
            # A page that asks for a login also comes with status 200.
            if reply.status == 200 and "html" not in reply.headers.get("Content-Type", ""):
                self._login = None
        return self._login is None

    def _check(self, reply: BaseHTTPResponse, name: str) -> None:
        status, fault = reply.status, f"{self._where}/{name} gave HTTP {reply.status}."
        if status in (200, 206):
            for coding in set(_compressions(reply)).difference(reply.CONTENT_DECODERS):
                raise VuzaError(
                    f"{self._where}/{name} came compressed with {coding}, which was not asked for. "
                    "Tell its publisher."
                )
            return
        wait = _retry_after(reply)
        if status in (408, 429) or status >= 500 or (status == 403 and wait):
            raise PassingError(fault, wait=wait)
        if status in (404, 410):
            hint = f" (if it is private, {self._way_in()})" if name == MANIFEST else ""
            raise FileNotFoundError(f"gave HTTP {status}, not found{hint}")
        raise VuzaError(f"{fault} Check the address. If the release is private, {self._way_in()}.")

    def _way_in(self) -> str:
        if self._login is None:
            return f"put a token in {token_settings(self._folder)[0]}"
        if self._login.setting is None:
            return "check the name and password in the URL"
        if not self._login.goes_to(self._folder):
            return f"use https, since {self._login.setting} is never sent unencrypted"
        return f"check that the token in {self._login.setting} is current and may read it"


def _compressions(reply: BaseHTTPResponse) -> list[str]:
    codings = reply.headers.get("Content-Encoding", "").lower().split(",")
    return [coding for coding in map(str.strip, codings) if coding in _COMPRESSIONS]


def _start(reply: BaseHTTPResponse, offset: int) -> int | None:
    """Where in the file a reply begins, if it is sure to hold the byte at `offset`."""
    if reply.status == 200:
        return 0
    header = reply.headers.get("Content-Range", "")
    if not (span := re.match(r"bytes[ =]([0-9]{1,20})-([0-9]{1,20})\b", header, re.I)):
        return None
    first, last = map(int, span.groups())
    # The range of a compressed reply counts compressed bytes.
    return first if first <= offset <= last and not (offset and _compressions(reply)) else None


def _body(reply: BaseHTTPResponse, skip: int) -> Iterator[bytes]:
    # In a list, urllib3 would take any other word for deflate.
    reply.headers["Content-Encoding"] = ",".join(_compressions(reply))
    while chunk := reply.read1(_CHUNK, decode_content=True):
        yield chunk[skip:]
        skip = max(0, skip - len(chunk))


def _retry_after(reply: BaseHTTPResponse) -> int:
    """The seconds that a host asks us to wait. A date is read by its own clock, if it gives one."""
    asked = reply.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]{1,20}(\.[0-9]+)?", asked):
        return math.ceil(float(asked))
    with suppress(ValueError, OverflowError):
        if then := parsedate_tz(asked):
            now = parsedate_tz(reply.headers.get("Date"))
            return max(0, math.ceil(mktime_tz(then) - (mktime_tz(now) if now else time.time())))
    return 0
