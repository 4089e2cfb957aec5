"""Keeping credentials out of everything that is stored or logged."""

import re
from typing import Any

HIDDEN = "***"
_URL = re.compile(r"\b[A-Za-z][A-Za-z0-9+.-]{0,30}://[^\s\"<>]+")
# An unescaped password may hold `@` or `/`. A port followed by a path is not taken for one.
_USER_INFO = re.compile(r"(?<=://)(?:[^/:@]*:(?!\d*/).*|[^/]*)@")
# On these file systems a lone word before the `@` is a container, a bucket or an account's name.
_NAMED_PLACE = re.compile(r"(?:abfss?|wasbs?|oci|s?webhdfs|hdfs)://[^/:@]*@[^/@]*(?:/|$)", re.IGNORECASE)
_SECRET = r"[\w.-]*(?:key|token|secret|pass|pwd|auth|sig|credential|session|cookie|code)[\w.-]*"
_SECRET_VALUE = re.compile(rf"(?<=[?&;#])({_SECRET})=[^&;#]*", re.IGNORECASE)


def redact(value: Any) -> Any:
    """Hide user info and secret-looking query values in the URLs of a text, or of any text in JSON-like data."""
    if isinstance(value, str):
        return _URL.sub(lambda url: _redact_url(url[0]), value)
    if isinstance(value, dict):
        return {redact(key): redact(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [redact(item) for item in value]
    return value


def _redact_url(url: str) -> str:
    url = _SECRET_VALUE.sub(rf"\1={HIDDEN}", url)
    return url if _NAMED_PLACE.match(url) else _USER_INFO.sub(f"{HIDDEN}@", url, count=1)
