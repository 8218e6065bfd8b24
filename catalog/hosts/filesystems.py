"""Folders and fsspec URLs."""

from collections.abc import Iterator
from typing import Any

from ...generator import InputError, VuzaError
from ...generator.files import local_folder
from ...generator.rhythms.errors import missing_extra
from ..record.manifest import MANIFEST
from .locations import shown
from .retrying import PassingError

S3 = frozenset({"s3", "s3a"})
_CHUNK = 1 << 20


def protocols(location: str) -> list[str]:
    """The protocol of each link of a chained URL.

    >>> protocols("simplecache::s3://bucket/vuza"), protocols("site")
    (['simplecache', 's3'], ['file'])
    """
    if "://" not in location:
        return ["file"]
    return [link.partition("://")[0] for link in location.split("::")]


def filesystem(location: str, **options: Any) -> tuple[Any, str]:
    """An fsspec file system, and the location's path in it."""
    import fsspec

    if not location:
        raise InputError("The location is empty. Give a folder or a URL.")
    try:
        if "://" not in location:
            return fsspec.filesystem("file"), local_folder(location).as_posix()
        system, root = fsspec.url_to_fs(location, skip_instance_cache=True, **options)
    except ImportError as error:
        if S3.intersection(protocols(location)):
            raise missing_extra("S3", "s3") from None
        raise InputError(f"{shown(location)} needs another package: {error}") from None
    except Exception as error:  # each back end has errors of its own
        raise InputError(
            f"Cannot open {shown(location)}: {shown(str(error))}. Check the URL."
        ) from None
    return system, root


def inside(root: str, name: str) -> str:
    """The root of a disk, such as `C:/`, is the one that ends in a slash."""
    return f"{root.rstrip('/')}/{name}"


class FileReader:
    """A bucket is tried unsigned first, so a public one needs no credentials, good or stale."""

    def __init__(self, location: str) -> None:
        self._where = shown(location).rstrip("/")
        unsigned = {name: {"anon": True} for name in S3.intersection(protocols(location))}
        self._access = "your AWS credentials" if unsigned else "your access"
        self._system, self._root = filesystem(location, **unsigned)
        if unsigned and not self._system.isfile(inside(self._root, MANIFEST)):
            self._system, self._root = filesystem(location)

    def read(self, name: str, offset: int) -> Iterator[bytes]:
        try:
            with self._system.open(inside(self._root, name), "rb") as stream:
                stream.seek(offset)
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            raise FileNotFoundError("is missing") from None
        except Exception as error:  # each back end has errors of its own
            cause = f"Cannot read {self._where}/{name}: {shown(str(error))}."
            if _is_refusal(error):
                raise VuzaError(f"{cause} Check the location and {self._access}.") from None
            raise PassingError(cause) from None


def _is_refusal(error: Exception) -> bool:
    # botocore is optional, so its errors are known by name.
    words = ("Credential", "Profile", "Token", "SSL")
    return isinstance(error, PermissionError) or any(w in type(error).__name__ for w in words)
