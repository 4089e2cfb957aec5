"""Retake docs/report.png: `crossnym demo --out out/demo && python docs/screenshot.py out/demo`."""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

KEYS = "aar"  # accept, accept and reject, to show a review under way


def main(folder: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.goto((folder / "report.html").resolve().as_uri())
        page.select_option("#status", "lexicon")
        page.keyboard.type(KEYS)
        page.wait_for_selector("mark")
        page.screenshot(path=Path(__file__).with_name("report.png"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
