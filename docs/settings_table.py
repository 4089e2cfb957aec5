"""Rewrite the table at the end of settings.md from the settings themselves."""

import json
from pathlib import Path

from crossnym.settings.loading import described

PAGE = Path(__file__).with_name("settings.md")
HEADER = "| Key | Default | Meaning |\n|---|---|---|\n"


def table() -> str:
    rows = (
        f"| `{key}` | {'' if field.default is None else f'`{json.dumps(field.default)}`'} | {field.description} |\n"
        for key, field in described()
        if not key.startswith("target.")
    )
    return HEADER + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").partition(HEADER)[0] + table(), encoding="utf-8")
