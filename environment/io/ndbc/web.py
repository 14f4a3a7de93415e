"""Fetch one file over HTTP, with a deadline, a size limit and retries."""

import io
import socket
import ssl
import time
from collections.abc import Callable
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPResponse
from time import sleep
from typing import Any
from urllib import request
from urllib.error import HTTPError, URLError

from environment.errors import InputError

_LONGEST_PAUSE = 60.0


class FetchError(Exception):
    """A file that may exist did not arrive. The message is the cause."""


class PassingError(FetchError):
    """Another attempt may succeed."""

    def __init__(self, cause: str, *, retry_after: float = 0.0) -> None:
        super().__init__(cause)
        self.retry_after = retry_after


class UnreachableError(PassingError):
    """No connection was made."""


@dataclass(frozen=True, kw_only=True)
class Client:
    user_agent: str
    timeout: float = 60.0
    """Seconds for one attempt, from connecting to the last byte."""
    retries: int = 3

    def __post_init__(self) -> None:
        if not 0 < self.timeout <= 86400:
            raise InputError(f"--timeout is in seconds, above 0 and at most 86400, got {self.timeout:g}.")
        if not 0 <= self.retries <= 20:
            raise InputError(f"--retries is a count from 0 to 20, got {self.retries}.")

    def fetch(self, url: str, *, limit_bytes: int, check: Callable[[bytes], object]) -> bytes | None:
        """The file, or None if the server says that there is none. `check` raises FetchError for a bad one."""
        attempt = 0
        while True:
            try:
                content = self._attempt(url, limit_bytes)
                if content is not None:
                    check(content)
                return content
            except PassingError as error:
                if attempt == self.retries or error.retry_after > _LONGEST_PAUSE:
                    raise
                sleep(max(error.retry_after, min(2.0**attempt, _LONGEST_PAUSE)))
                attempt += 1

    def _attempt(self, url: str, limit_bytes: int) -> bytes | None:
        asked = request.Request(url, headers={"User-Agent": self.user_agent})
        try:
            with _opener(time.monotonic() + self.timeout).open(asked, timeout=self.timeout) as response:
                return _body(response, limit_bytes)
        except HTTPError as error:
            error.close()
            # A 404 at the end of a redirect to another page says nothing about the file.
            if error.code in (404, 410) and error.filename.endswith(url.rpartition("/")[2]):
                return None
            raise _status_error(error) from None
        except URLError as error:
            cause = getattr(error.reason, "strerror", None) or error.reason
            if isinstance(error.reason, str | ssl.SSLCertVerificationError):
                raise FetchError(f"the address was refused ({cause})") from None
            raise UnreachableError(f"the server cannot be reached ({cause})") from None
        except TimeoutError:
            raise PassingError(f"timed out after {self.timeout:g} s") from None
        except (OSError, HTTPException, ValueError):
            raise PassingError("the connection broke, or the answer was not HTTP") from None


def _status_error(error: HTTPError) -> FetchError:
    cause = f"the server answered HTTP {error.code}"
    if error.code < 500 and error.code not in (408, 429):
        return FetchError(cause)
    wait = error.headers.get("Retry-After", "").strip()
    if not wait.isdecimal():
        return PassingError(cause)
    return PassingError(f"{cause} and asks for a pause of {wait} s", retry_after=float(wait))


def _body(response: HTTPResponse, limit_bytes: int) -> bytes:
    promised = response.length or 0
    content = response.read(limit_bytes + 1) if promised <= limit_bytes else b""
    if max(promised, len(content)) > limit_bytes:
        raise FetchError(f"it is over the limit of {limit_bytes / 1e6:g} MB")
    if len(content) < promised:
        raise PassingError(f"it was cut off after {len(content)} of {promised} bytes")
    return content


def _opener(deadline: float) -> request.OpenerDirector:
    """Speaks only HTTP and HTTPS, so that no redirect leads to a local file or another protocol."""
    opener = request.OpenerDirector()
    for handler in (
        request.ProxyHandler(),
        _TimedHandler(deadline),
        request.HTTPRedirectHandler(),
        request.HTTPErrorProcessor(),
        request.HTTPDefaultErrorHandler(),
        request.UnknownHandler(),
    ):
        opener.add_handler(handler)
    return opener


class _TimedHandler(request.HTTPSHandler, request.HTTPHandler):
    def __init__(self, deadline: float) -> None:
        super().__init__()
        self.deadline = deadline

    def do_open(self, http_class: Any, req: request.Request, **settings: Any) -> HTTPResponse:
        def respond(link: socket.socket, *arguments: Any, **options: Any) -> HTTPResponse:
            timed: Any = _TimedStream(link, self.deadline)
            return HTTPResponse(timed, *arguments, **options)

        def connect(host: str, *arguments: Any, **options: Any) -> HTTPConnection:
            connection: HTTPConnection = http_class(host, *arguments, **options)
            connection.response_class = respond  # type: ignore[assignment]
            return connection

        return super().do_open(connect, req, **settings)


class _TimedStream(io.RawIOBase):
    """A socket's own time-out starts afresh with every byte, so a server that trickles would never meet it."""

    def __init__(self, link: socket.socket, deadline: float) -> None:
        self.link, self.stream, self.deadline = link, link.makefile("rb", buffering=0), deadline

    def makefile(self, mode: str) -> io.BufferedReader:
        return io.BufferedReader(self)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int | None:
        left = self.deadline - time.monotonic()
        if left <= 0:
            raise TimeoutError
        self.link.settimeout(left)
        return self.stream.readinto(buffer)

    def close(self) -> None:
        self.stream.close()
        super().close()
