"""A stand-in for SearXNG on loopback, which answers as its documentation says."""

import json
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

PAGE_SIZE = 2


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        asked = dict(parse_qsl(url.query))
        server.requests.append({"path": url.path, "authorization": self.headers["Authorization"], **asked})
        phrases, start = re.findall('"([^"]*)"', asked["q"]), (int(asked["pageno"]) - 1) * PAGE_SIZE
        results = [
            {"url": f"page-{number}", "title": "新闻", "content": page}
            for number, page in enumerate(server.pages)
            if all(phrase in page for phrase in phrases)
        ]
        reply = {"results": results[start : start + PAGE_SIZE], "unresponsive_engines": server.failures}
        status, headers, body = server.script.pop(0) if server.script else (200, {}, json.dumps(reply))
        if status is None:
            server.closing.wait()
            return
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@contextmanager
def search_server(pages):
    """Replies put in `script` as (status, headers, body) come first; a status of None never answers."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.pages, server.requests, server.script, server.failures = pages, [], [], []
        server.closing, server.url = threading.Event(), f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
