"""Retake docs/report.png: `crossnym demo --out out/demo && python docs/screenshot.py out/demo`."""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

SHOWN = "Ingrid Halvorsen"


def main(folder: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.goto((folder / "report.html").resolve().as_uri())
        for _ in range(100):
            if page.locator("h2 .source").text_content() == SHOWN:
                break
            page.keyboard.press("j")
        page.screenshot(path=Path(__file__).with_name("report.png"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
