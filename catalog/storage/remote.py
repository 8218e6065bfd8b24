"""Read a published catalog from http(s), a folder or any fsspec URL."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote, unquote, urlsplit, urlunsplit
from urllib.request import getproxies, proxy_bypass

from ...generator import InputError, VuzaError
from ...generator.internal import missing_extra
from ..record.manifest import MANIFEST, MAX_MANIFEST_BYTES, Manifest, decode

T = TypeVar("T")

ATTEMPTS = 4
_FIRST_PAUSE = 0.25
_CHUNK = 1 << 16
_CONNECT_SECONDS, _READ_SECONDS = 10, 20


class PassingError(VuzaError):
    """A fault that another attempt may not meet."""


def retrying(attempt: Callable[[], T]) -> T:
    for pause in range(ATTEMPTS - 1):
        try:
            return attempt()
        except PassingError:
            time.sleep(_FIRST_PAUSE * 2**pause)
    try:
        return attempt()
    except PassingError as error:
        raise VuzaError(f"{error} Gave up after {ATTEMPTS} attempts. Try again later.") from None


def shown(location: str) -> str:
    """A location without the password or token that it may hold."""
    scheme, slashes, rest = location.partition("://")
    host, slash, path = rest.partition("/")
    return scheme + slashes + host.rpartition("@")[2] + slash + path.partition("?")[0]


def filesystem(location: str) -> tuple[Any, str]:
    """An fsspec file system, and the location's path in it."""
    import fsspec

    if not location:
        raise InputError("The location is empty. Give a folder or a URL.")
    try:
        if "://" not in location:
            local = Path(os.path.expanduser(location)).absolute()  # noqa: PTH111
            return fsspec.filesystem("file"), local.as_posix()
        system, root = fsspec.url_to_fs(location, skip_instance_cache=True)
    except ImportError as error:
        if location.startswith("s3"):
            raise missing_extra("S3", "s3") from None
        raise InputError(f"{shown(location)} needs another package: {error}") from None
    except Exception as error:  # each back end has errors of its own
        raise InputError(f"Cannot open {shown(location)}: {error}. Check the URL.") from None
    return system, root.rstrip("/")


@dataclass(frozen=True)
class Remote:
    """`read(name, offset)` gives a file's bytes from that offset on."""

    location: str
    read: Callable[[str, int], Iterator[bytes]]

    def manifest(self) -> Manifest:
        def attempt() -> bytes:
            data = bytearray()
            for chunk in self.read(MANIFEST, 0):
                data += chunk
                if len(data) > MAX_MANIFEST_BYTES:
                    break
            return bytes(data)

        return decode(retrying(attempt), f"{self.location}/{MANIFEST}")


def open_remote(source: str | os.PathLike[str]) -> Remote:
    location = os.fspath(source)
    for page in (MANIFEST, "index.html", "datapackage.json"):
        location = location.removesuffix(f"/{page}")
    reader = _http_reader if location.lower().startswith(("http://", "https://")) else _file_reader
    return Remote(shown(location).rstrip("/"), reader(location))


def _absent(where: str, name: str, status: str) -> str:
    if name == MANIFEST:
        return f"There is no catalog at {where}: {MANIFEST} {status}. Check the location."
    return (
        f"{where}/{name} {status}. The release may be changing: try again, or tell its publisher."
    )


def _file_reader(location: str) -> Callable[[str, int], Iterator[bytes]]:
    system, root = filesystem(location)
    where = shown(location).rstrip("/")

    def read(name: str, offset: int) -> Iterator[bytes]:
        try:
            with system.open(f"{root}/{name}", "rb") as stream:
                stream.seek(offset)
                while chunk := stream.read(16 * _CHUNK):
                    yield chunk
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            error = InputError if name == MANIFEST else VuzaError
            raise error(_absent(where, name, "is missing")) from None
        except PermissionError as error:
            raise VuzaError(f"Cannot read {where}/{name}: {error}. Check your access.") from None
        except Exception as error:  # each back end has errors of its own
            raise PassingError(f"Cannot read {where}/{name}: {error}.") from None

    return read


def _http_reader(location: str) -> Callable[[str, int], Iterator[bytes]]:
    import urllib3

    where = shown(location).rstrip("/")
    try:
        parts = urlsplit(location)
        host = urllib3.util.parse_url(location).host
    except ValueError:
        host = None
    if not host:
        raise InputError(f"{where} is not a valid URL. Check it.")
    proxy = None if proxy_bypass(host) else getproxies().get(parts.scheme)
    if proxy and "://" not in proxy:
        proxy = f"http://{proxy}"
    pool = (
        urllib3.ProxyManager(proxy, proxy_headers=_login(proxy, "proxy_basic_auth"))
        if proxy
        else urllib3.PoolManager()
    )

    @contextmanager
    def get(name: str, offset: int) -> Iterator[urllib3.BaseHTTPResponse]:
        path = f"{parts.path.rstrip('/')}/{quote(name)}"
        url = urlunsplit((parts.scheme, parts.netloc.rpartition("@")[2], path, parts.query, ""))
        headers = _login(location, "basic_auth") | ({"Range": f"bytes={offset}-"} if offset else {})
        try:
            with pool.request(
                "GET",
                url,
                headers=headers,
                preload_content=False,
                timeout=urllib3.Timeout(connect=_CONNECT_SECONDS, read=_READ_SECONDS),
                retries=urllib3.Retry(None, 0, 0, 8, other=0, respect_retry_after_header=False),
            ) as response:
                yield response
        except urllib3.exceptions.HTTPError as error:
            raise PassingError(f"Cannot fetch {where}/{name}: {_cause(error)}.") from None

    def read(name: str, offset: int) -> Iterator[bytes]:
        with get(name, offset) as response:
            status = f"gave HTTP {response.status}"
            if response.status in (404, 410):
                raise VuzaError(_absent(where, name, f"{status}, not found"))
            if response.status in (408, 429) or response.status >= 500:
                raise PassingError(f"{where}/{name} {status}.")
            if response.status == 416 and offset:  # the file ends before the offset
                return
            if response.status not in (200, 206):
                raise VuzaError(f"{where}/{name} {status}. Check the address and your access.")
            skip = offset if response.status == 200 else 0  # not every server honours Range
            while chunk := response.read1(_CHUNK):
                yield chunk[skip:]
                skip = max(0, skip - len(chunk))

    return read


def _login(url: str, header: str) -> dict[str, str]:
    import urllib3

    auth = urllib3.util.parse_url(url).auth
    login: dict[str, Any] = {header: unquote(auth)} if auth else {}
    return urllib3.make_headers(**login)


def _cause(error: BaseException) -> str:
    import urllib3

    if isinstance(error, urllib3.exceptions.ProtocolError):
        return "the connection was cut"
    while deeper := error.__cause__ or getattr(error, "reason", None):
        if not isinstance(deeper, BaseException):
            break
        error = deeper
    return getattr(error, "strerror", None) or str(error)
