"""Settings from a TOML file and from KEY=VALUE overrides, with every fault reported at once."""

import difflib
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from crossnym.errors import SettingsError
from crossnym.settings import Settings


def parse_file(content: bytes, path: str) -> dict[str, Any]:
    try:
        return tomllib.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except UnicodeDecodeError as error:
        raise SettingsError(f"{path}: not UTF-8 (at offset {error.start}). Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f'{path}: not TOML: {error}. Write key = value, with text in "quotes".') from None


def load_settings(*layers: Mapping[str, Any], assignments: Sequence[str] = ()) -> Settings:
    """Lay each mapping over the one before, and the assignments over them all."""
    merged: dict[str, Any] = {}
    for layer in (*layers, *map(_assigned, assignments)):
        merged = _merged(merged, _nested(layer))
    try:
        return Settings.model_validate(merged)
    except ValidationError as error:
        faults = {".".join(map(str, fault["loc"])): fault for fault in error.errors()}
        raise SettingsError(" ".join(_explained(key, fault) for key, fault in faults.items())) from None


def described(model: type[BaseModel] = Settings, prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    """Yield every setting under its dotted key."""
    for name, field in model.model_fields.items():
        if isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel):
            yield from described(field.annotation, f"{prefix}{name}.")
        else:
            yield prefix + name, field


def _assigned(assignment: str) -> dict[str, Any]:
    """Leave a value as text for its setting's type to read, unless it is written as a TOML list or table."""
    key, equals, text = assignment.partition("=")
    if not equals or not key.strip():
        raise SettingsError(f"--set {assignment}: write it as KEY=VALUE, such as --set threshold=0.3.")
    value = parse_file(f"value = {text}".encode(), f"--set {key}")["value"] if text[:1] in ("[", "{") else text
    return {key.strip(): value}


def _nested(layer: Mapping[str, Any]) -> dict[str, Any]:
    """Turn each dotted key, which is how the manual and --set write them, into tables within tables."""
    nested: dict[str, Any] = {}
    for key, value in layer.items():
        outer, dot, inner = str(key).partition(".")
        held = {inner: value} if dot else value
        nested = _merged(nested, {outer: _nested(held) if isinstance(held, Mapping) else held})
    return nested


def _merged(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(under)
    for key, value in over.items():
        both_tables = isinstance(value, Mapping) and isinstance(under.get(key), Mapping)
        merged[key] = _merged(under[key], value) if both_tables else value
    return merged


def _explained(key: str, fault: Any) -> str:
    if fault["type"] == "extra_forbidden":
        keys = [known for known, _ in described()]
        near = [known for known in keys if known.endswith(f".{key}")] or difflib.get_close_matches(key, keys, n=1)
        return f"{key} is not a setting; " + (f"did you mean {' or '.join(near)}?" if near else "see docs/settings.md.")
    reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
    return f"{key}: {reason[0].lower()}{reason[1:]}, not {fault['input']!r}." if key else f"{reason}."
