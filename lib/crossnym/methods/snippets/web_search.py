"""Pages from the user's search server, in place of the target corpus."""

import hashlib

from crossnym.corpus.run import Run, log
from crossnym.engine.frames import distribute
from crossnym.engine.lazy import Lazy, fingerprint
from crossnym.engine.stored import Table
from crossnym.methods.snippets.model.candidates import SNIPPETS_OF_ANCHOR, SNIPPETS_OF_NAME, anchors
from crossnym.methods.snippets.model.generator import Generator
from crossnym.methods.snippets.searxng import SearXNG

_NAMES_BETWEEN_MESSAGES = 20


def search_server(run: Run) -> SearXNG | None:
    settings, cache = run.settings.snippets, f"{run.workspace.root}/search-cache"
    if settings.endpoint is None:
        return None
    return SearXNG(settings.endpoint, run.files, cache, settings.requests_per_minute, settings.timeout)


def searched_pages(run: Run, server: SearXNG, names: list[str], generator: Generator) -> Table:
    """Return the results for every name, alone and with each anchor, as `doc` and `text`.

    The server gives no hit counts, so these pages together are also what χ² is counted over.
    """
    language, texts = run.target.language, set[str]()
    for done, name in enumerate(names):
        if done % _NAMES_BETWEEN_MESSAGES == 0:
            log.info("searching: %d of %d names done", done, len(names))
        texts.update(server.search([name], language.code, SNIPPETS_OF_NAME).values())
        for spelling, _ in generator.best(name) if run.settings.snippets.system == "anchors" else ():
            for anchor in anchors(spelling):
                texts.update(server.search([name, anchor], language.code, SNIPPETS_OF_ANCHOR).values())
    if server.failed_engines:
        reasons = ", ".join(f"{engine}: {reason}" for engine, reason in sorted(server.failed_engines.items()))
        run.warn(f"Some of the server's engines failed ({reasons}), so results may be missing.")
    pages = sorted({language.normalise(text.encode(errors="replace").decode()) for text in texts})
    ids = [int.from_bytes(hashlib.sha256(page.encode()).digest()[:7]) for page in pages]
    return Lazy(fingerprint(ids), lambda: distribute(run.spark, {"doc": ids, "text": pages}, "doc long, text string"))
