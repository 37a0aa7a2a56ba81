"""Serve the built site on this computer only."""

import argparse
import errno
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from site_assets.paths import SITE

_USUAL_PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    # Windows takes content types from its registry, which can call JavaScript plain text.
    extensions_map = {".js": "text/javascript", ".css": "text/css"}  # noqa: RUF012

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Only errors are worth a line."""


def _listen(port: int | None) -> ThreadingHTTPServer:
    handler = partial(_Handler, directory=SITE)
    try:
        return ThreadingHTTPServer(("127.0.0.1", _USUAL_PORT if port is None else port), handler)
    except (OSError, OverflowError) as error:
        if port is None and isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            return _listen(0)
        sys.exit(
            f"Cannot serve on port {port or _USUAL_PORT}: {error}. Choose another with --port."
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run serve", description=__doc__)
    parser.add_argument("--port", type=int, help=f"default: {_USUAL_PORT}, or any free one")
    with _listen(parser.parse_args().port) as server:
        print(f"Serving at http://localhost:{server.server_port}/ (Ctrl+C stops it)", flush=True)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            print()


if __name__ == "__main__":
    main()
