"""One GET and its redirects. Each step has its own proxy, and its own right to a login."""

import re
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from urllib3 import BaseHTTPResponse, Timeout, exceptions
from urllib3.util import Url

from ...generator import VuzaError
from .certificates import Trust
from .logins import Login
from .proxies import Proxy, pool_for, proxy_for, valid_url
from .retrying import PassingError

_TIMEOUT = Timeout(connect=10, read=20)
_REDIRECTS = 10
_SHORT_BODY = 1 << 16
_UNREACHED = (exceptions.NewConnectionError, exceptions.ProxyError, exceptions.SSLError)


class Client:
    """Keeps connections open from one file to the next."""

    def __init__(self) -> None:
        self._trust, self._pool = cache(Trust), cache(pool_for)
        self._was_answered = False

    @contextmanager
    def get(
        self, url: Url, headers: dict[str, str], login: Login | None, what: str
    ) -> Iterator[BaseHTTPResponse]:
        """The last reply, whose body is still to be read. `what` names the file in errors."""
        for _ in range(_REDIRECTS + 1):
            proxy = proxy_for(url)
            secret = {"Authorization": login.header} if login and login.goes_to(url) else {}
            try:
                with self._send(url, headers | secret, proxy) as reply:
                    if reply.status == 407 and proxy:
                        raise _refused_by(proxy, reply.status, what)
                    self._was_answered = True
                    if not (onward := reply.get_redirect_location()):
                        yield reply
                        return
                    if reply.length_remaining and reply.length_remaining < _SHORT_BODY:
                        reply.drain_conn()  # or closing the reply would close the connection
            except exceptions.HTTPError as error:
                raise self._explained(error, url, proxy, what) from None
            if (target := valid_url(onward, base=url.url)) is None:
                raise VuzaError(
                    f"{what} is redirected to what is no http(s) URL. Tell its publisher."
                )
            url = target
        raise VuzaError(
            f"{what} is redirected more than {_REDIRECTS} times. Check the address and your access."
        )

    def _send(self, url: Url, headers: dict[str, str], proxy: Proxy | None) -> BaseHTTPResponse:
        secure = "https" in (url.scheme, proxy and proxy.url.scheme)
        return self._pool(proxy, self._trust().context if secure else None).request(
            "GET",
            url._replace(auth=None, fragment=None).url,
            headers=headers,
            preload_content=False,
            redirect=False,
            retries=False,
            timeout=_TIMEOUT,
        )

    def _explained(self, error: Exception, url: Url, proxy: Proxy | None, what: str) -> Exception:
        root = _root_cause(error)
        start = f"Cannot fetch {what}{f' through {proxy}' if proxy else ''}"
        if isinstance(root, ssl.SSLCertVerificationError):
            whose = "the proxy" if isinstance(error, exceptions.ProxyError) else url.host
            return VuzaError(
                f"{start}: the TLS certificate of {whose} is not valid "
                f"({root.verify_message.rstrip('.')}). {self._trust().mend(root)}"
            )
        if proxy and (tunnel := re.search(r"Tunnel connection failed: (\d+)", str(root))):
            if (status := int(tunnel[1])) < 500 and status not in (408, 429):
                return _refused_by(proxy, status, what)
            return PassingError(f"{start}: it gave HTTP {status}.")
        if isinstance(error, exceptions.ProtocolError):
            return PassingError(f"{start}: the connection was cut.")
        if isinstance(error, exceptions.DecodeError):
            return PassingError(f"{start}: it is not compressed as its Content-Encoding says.")
        cause = getattr(root, "strerror", None) or str(root)
        if isinstance(root, ssl.SSLError):
            cause = f"TLS failed ({(root.reason or cause).lower().replace('_', ' ')})"
        if isinstance(error, _UNREACHED) and not self._was_answered:  # more likely a slip
            mend = f"Check the address and {proxy.setting if proxy else 'your connection'}."
            return PassingError(f"{start}: {cause}.", mend, attempts=2)
        return PassingError(f"{start}: {cause}.")


def _refused_by(proxy: Proxy, status: int, what: str) -> VuzaError:
    mend = (
        f"Put your name and password in {proxy.setting}, as http://NAME:PASSWORD@HOST:PORT."
        if status == 407
        else "Ask its owner to allow the host, or add the host to no_proxy."
    )
    return VuzaError(f"Cannot fetch {what}: {proxy} refused with HTTP {status}. {mend}")


def _root_cause(error: BaseException) -> BaseException:
    """urllib3 wraps the system's errors, as a cause or as an argument."""
    while isinstance(error, exceptions.HTTPError):
        wrapped = (error.__cause__, *error.args, error.__context__)
        if (deeper := next((e for e in wrapped if isinstance(e, BaseException)), None)) is None:
            break
        error = deeper
    return error
