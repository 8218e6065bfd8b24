"""Read the files of a release over http(s). Proxies and certificates are left to requests."""

import re
import ssl
from collections.abc import Iterator
from urllib.parse import quote, urlsplit

import requests
import urllib3
from requests import PreparedRequest, Response

from ...generator import InputError, VuzaError
from ..record.manifest import MANIFEST
from .locations import shown
from .logins import Login, login_for
from .retrying import PassingError

_TIMEOUT = (10, 20)  # seconds to connect, and of silence
_CHUNK = 1 << 16
_REFUSALS = (400, 401, 403, 404)  # some hosts deny that a private file exists


class _Session(requests.Session):
    def rebuild_auth(self, prepared_request: PreparedRequest, response: Response) -> None:
        """As requests does after a redirect, but with no login from .netrc."""
        if self.should_strip_auth(response.url, prepared_request.url or ""):  # type: ignore[no-untyped-call]
            prepared_request.headers.pop("Authorization", None)


class WebReader:
    def __init__(self, location: str) -> None:
        self._where, self._session = shown(location).rstrip("/"), _Session()
        try:
            # As requests spells it, so that a login is chosen for the host that it will go to.
            url = urlsplit(requests.Request("GET", location, auth=Login("")).prepare().url or "")
        except ValueError:
            raise InputError(f"{self._where} is not a valid URL. Check it.") from None
        self._login, self._was_answered = login_for(url), False
        self._session.auth = self._login
        self._folder = url._replace(netloc=url.netloc.rpartition("@")[2], path=url.path.rstrip("/"))

    def read(self, name: str, offset: int) -> Iterator[bytes]:
        what = f"{self._where}/{name}"
        try:
            reply = self._get(name, offset)
            if name == MANIFEST and self._login.header and reply.status_code in _REFUSALS:
                reply.close()
                self._session.auth = Login("")  # a stale token must not shut off a public release
                reply = self._get(name)
            if offset and reply.status_code in (206, 416) and not _starts_at(reply, offset):
                reply.close()
                reply = self._get(name)
            with reply:
                self._check(reply, what, name)
                # With no range to be had the file comes whole, and what we have is passed over.
                skip = 0 if _starts_at(reply, offset) else offset
                while chunk := reply.raw.read1(_CHUNK, decode_content=True):
                    yield chunk[skip:]
                    skip = max(0, skip - len(chunk))
        except FileNotFoundError:
            raise
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            raise self._explained(error, f"Cannot fetch {what}") from None

    def _get(self, name: str, offset: int = 0) -> Response:
        # Parquet is compressed already, and an offset means nothing in a compressed stream.
        headers = {"Accept-Encoding": "gzip" if name == MANIFEST else "identity"}
        if offset:
            headers["Range"] = f"bytes={offset}-"
        url = self._folder._replace(path=f"{self._folder.path}/{quote(name)}").geturl()
        reply = self._session.get(url, headers=headers, stream=True, timeout=_TIMEOUT)
        self._was_answered = True
        return reply

    def _check(self, reply: Response, what: str, name: str) -> None:
        if (status := reply.status_code) in (200, 206):
            return
        fault, wait = f"{what} gave HTTP {status}.", _retry_after(reply)
        if status in (408, 429) or status >= 500 or (status == 403 and wait):
            raise PassingError(fault, wait=wait)
        if status in (404, 410):
            hint = f" (if it is private, {self._login.advice})" if name == MANIFEST else ""
            raise FileNotFoundError(f"gave HTTP {status}, not found{hint}")
        if status == 407:
            raise VuzaError(f"{fault} Give the proxy as http://NAME:PASSWORD@HOST:PORT.")
        raise VuzaError(f"{fault} Check the address. If it is private, {self._login.advice}.")

    def _explained(self, error: Exception, start: str) -> Exception:
        """By the first cause alone, since the errors round it quote URLs with their secrets."""
        root: BaseException = error
        while deeper := root.__cause__ or root.__context__:
            root = deeper
        if isinstance(root, ssl.SSLCertVerificationError):
            return VuzaError(
                f"{start}: a TLS certificate is not valid ({root.verify_message.rstrip('.')}). "
                "If you trust its issuer, set REQUESTS_CA_BUNDLE to a PEM file of that authority."
            )
        if isinstance(error, ValueError):
            return InputError(
                f"{start}: its host, a redirect or a proxy is not a valid URL. Check the address, "
                "and write a proxy as http://HOST:PORT, with any password percent-encoded."
            )
        if isinstance(error, urllib3.exceptions.ProtocolError):
            return PassingError(f"{start}: the connection was cut.")
        cause = f"{start}: {str(getattr(root, 'strerror', None) or root).rstrip('.')}."
        if self._was_answered:
            return PassingError(cause)
        mend = "Check the address, your connection, and any proxy or REQUESTS_CA_BUNDLE."
        return PassingError(cause, mend, attempts=2)  # more likely a slip than a passing fault


def _starts_at(reply: Response, offset: int) -> bool:
    """The range of a compressed reply counts compressed bytes, and so is of no use."""
    span = re.match(rf"bytes[ =]{offset}-", reply.headers.get("Content-Range", ""), re.I)
    plain = reply.headers.get("Content-Encoding", "").lower() not in reply.raw.CONTENT_DECODERS
    return reply.status_code == 206 and bool(span) and plain


def _retry_after(reply: Response) -> float:
    try:
        return urllib3.Retry().parse_retry_after(reply.headers.get("Retry-After", "0"))
    except (urllib3.exceptions.InvalidHeader, ValueError, OverflowError):
        return 0
