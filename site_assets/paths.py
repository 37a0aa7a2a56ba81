"""Where the site's inputs and outputs are."""

from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
SITE = PROJECT / "site"
DOCS = PROJECT / "docs"
CACHE = PROJECT / ".cache"
PYODIDE = PROJECT / "node_modules" / "pyodide"

BUILT_ADDRESS = "assets/built/"
BUILT = DOCS / BUILT_ADDRESS
MANIFEST = CACHE / "manifest.json"
"""The names that the last packing gave its files."""
SCRIPTS_PARTIAL = HERE / "theme" / "partials" / "built-scripts.html"


def template_address(method: str, extension: str) -> str:
    return f"{BUILT_ADDRESS}templates/{method}-template.{extension}"
