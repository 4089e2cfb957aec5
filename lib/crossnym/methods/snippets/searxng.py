"""A client for the JSON search API of a SearXNG server that the user names."""

import base64
import http.client
import json
import re
import time
import urllib.error
import urllib.request
import uuid
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote, urlencode, urlsplit

from crossnym import __version__
from crossnym.engine.files import Files
from crossnym.engine.lazy import fingerprint
from crossnym.errors import SettingsError, SetupError, check_format

FORMAT_VERSION = 1
_ATTEMPTS = 4
_FIRST_PAUSE = 2.0  # seconds
_LONGEST_PAUSE = 120.0  # seconds
_MOST_PAGES = 10  # of results for one query
_LARGEST_REPLY = 8_000_000  # bytes
_MOST_FAILURES_IN_A_ROW = 10
# SearXNG reads words that begin with !, : or < as commands, and its engines give meaning to quotes and more.
_NOT_TEXT = re.compile(r"[^\w.'&-]+|(?<!\w)-+")


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_: Any) -> None:
        """Queries and the password go to the address that the user gave, and to no other."""


class SearXNG:
    """Asks at a limited rate, backs off when the server is busy, and keeps every whole answer in the folder `cache`."""

    def __init__(
        self,
        endpoint: str,
        files: Files,
        cache: str,
        requests_per_minute: float,
        timeout: float,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        self._url, self._headers = _address(endpoint)
        self._files, self._cache, self._timeout, self._sleep = files, cache, timeout, sleep
        self._interval, self._last_request, self._failures_in_a_row = 60 / requests_per_minute, -float("inf"), 0
        self._opener = urllib.request.build_opener(_NoRedirect)
        self.failed_engines: dict[str, str] = {}
        """Why each engine failed that did. The server reports these inside a successful reply."""

    def search(self, phrases: list[str], language: str, count: int) -> dict[str, str]:
        """Return the title and snippet, by address, of up to `count` pages that hold all the phrases."""
        query = " ".join(f'"{words}"' for phrase in phrases if (words := " ".join(_NOT_TEXT.sub(" ", phrase).split())))
        found: dict[str, str] = {}
        for page in range(1, _MOST_PAGES + 1 if query else 0):
            results = self._page({"q": query, "language": language, "pageno": page, "format": "json"}, found)
            if results.keys() <= found.keys():  # the reply has no count of hits or pages
                break
            found |= results
            if len(found) >= count:
                break
        return dict(list(found.items())[:count])

    def _page(self, parameters: dict[str, Any], earlier: dict[str, str]) -> dict[str, str]:
        path = f"{self._cache}/{fingerprint(self._url, parameters)}.json"
        if self._files.exists(path):
            stored = json.loads(self._files.read_bytes(path))
            check_format(path, stored["format_version"], FORMAT_VERSION)
            return stored["results"]
        results, failures = self._reply(parameters)
        self.failed_engines |= failures
        if failures:  # The reply is not whole, so it is not kept, and the next run asks again.
            if earlier or results:  # the other engines work
                self._failures_in_a_row = 0
                return results
            self._failures_in_a_row += 1
            if self._failures_in_a_row >= _MOST_FAILURES_IN_A_ROW:
                reasons = ", ".join(f"{engine}: {reason}" for engine, reason in failures.items())
                raise self._fault(f"its engines keep failing ({reasons}). Mend or disable them, and run again")
            self._sleep(_FIRST_PAUSE * self._failures_in_a_row)
            return results
        self._failures_in_a_row = 0
        scratch = f"{self._cache}/_{uuid.uuid4().hex}"
        self._files.write_bytes(scratch, json.dumps({"format_version": FORMAT_VERSION, "results": results}).encode())
        if not self._files.rename(scratch, path):  # another run stored it first
            self._files.delete(scratch)
        return results

    def _reply(self, parameters: dict[str, Any]) -> tuple[dict[str, str], dict[str, str]]:
        request = urllib.request.Request(f"{self._url}?{urlencode(parameters)}", headers=self._headers)
        pause, cause = 0.0, ""
        for attempt in range(_ATTEMPTS):
            self._sleep(max(pause, self._last_request + self._interval - time.monotonic()))
            self._last_request, pause = time.monotonic(), _FIRST_PAUSE * 2**attempt
            try:
                with self._opener.open(request, timeout=self._timeout) as response:
                    return self._parsed(response.read(_LARGEST_REPLY))
            except urllib.error.HTTPError as error:
                with error:
                    self._refuse_unless_passing(error.code)
                    asked, cause = error.headers.get("Retry-After", ""), f"HTTP {error.code}"
                pause = min(max(pause, int(asked) if asked.isdecimal() else 0), _LONGEST_PAUSE)
            except (OSError, http.client.HTTPException) as error:
                cause = str(getattr(error, "reason", error))
        if cause == "HTTP 429":
            # The limiter takes every program for a bot, and allows four JSON requests an hour at best.
            raise self._fault(
                "HTTP 429. Its limiter refuses programs at any rate: add this machine to `pass_ip` in its "
                "limiter.toml, or set `server.limiter: false`. If it is off, lower snippets.requests_per_minute"
            )
        raise self._fault(
            f"no answer in {_ATTEMPTS} attempts ({cause}). Check the server, snippets.timeout and "
            "snippets.requests_per_minute, and run again; the answers so far are kept"
        )

    def _refuse_unless_passing(self, status: int) -> None:
        if status == 403:
            raise self._fault("HTTP 403, as when JSON is off. Add `json` to `search.formats` in its settings.yml")
        if status == 401:
            raise self._fault("HTTP 401. Give the address as https://USER:PASSWORD@HOST")
        if status < 500 and status not in (408, 429):
            raise self._fault(f"HTTP {status}. Give snippets.endpoint the server's own, final address")

    def _parsed(self, body: bytes) -> tuple[dict[str, str], dict[str, str]]:
        try:
            reply = json.loads(body)
            results = {
                str(result["url"]): f"{result.get('title') or ''}\n{result.get('content') or ''}"
                for result in reply["results"]
                if result.get("url")
            }
            return results, {str(engine): str(reason) for engine, reason, *_ in reply.get("unresponsive_engines", [])}
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise self._fault("the reply is not SearXNG's JSON. Check snippets.endpoint") from None

    def _fault(self, message: str) -> SetupError:
        return SetupError(f"{self._url}: {message}.")


def _address(endpoint: str) -> tuple[str, dict[str, str]]:
    """Return the search URL without its user and password, which go in a header."""
    try:
        parts = urlsplit(endpoint)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.query
    except ValueError:
        is_valid = False
    if not is_valid:
        raise SettingsError("snippets.endpoint: not a server's address. Write it as https://HOST:PORT/PATH.")
    headers = {"Accept": "application/json", "User-Agent": f"crossnym/{__version__}"}
    if parts.username:
        login = f"{unquote(parts.username)}:{unquote(parts.password or '')}"
        headers["Authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
    path = parts.path.rstrip("/").removesuffix("/search")
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{path}/search", headers
