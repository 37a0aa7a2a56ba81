"""The Python that the browser downloads: only the modules that a rehearsal was seen to import."""

import json
import subprocess
import tempfile
from pathlib import Path

from site_assets.paths import CACHE, PYODIDE
from site_assets.runtime.bytecode import (
    Files,
    compiled,
    digest,
    package_files,
    packed,
    unzipped,
    zipped,
)

_HERE = Path(__file__).parent
_COMMAND_ONLY = ("calc_core/cli.py", "calc_core/__main__.py", "calc_core/outputs/templates.py")
# Imported only to report an error, or by C code that the rehearsal does not reach.
_UNREHEARSED = ("traceback.pyc", "linecache.pyc", "warnings.pyc", "encodings/cp437.pyc")
_UNREHEARSED_FOR_WORKBOOKS = ("_strptime.pyc", "calendar.pyc", "locale.pyc")
# Pyodide would import asyncio to start an event loop, and nothing here awaits.
_NO_EVENT_LOOP = {
    "asyncio/__init__.py": b"",
    "pyodide/webloop.py": b"def _initialize_event_loop(): pass",
}


def _rehearsed(library: Files, packages: Files) -> dict[str, list[str]]:
    script = {"rehearsal.py": (_HERE / "rehearsal.py").read_bytes()}
    archives = {"library.zip": zipped(library), "packages.zip": zipped({**packages, **script})}
    kept = CACHE / "bytecode" / f"rehearsal-{digest(*archives.values())}.json"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as scratch:
            paths = [Path(scratch) / name for name in archives]
            for path in paths:
                path.write_bytes(archives[path.name])
            printed = subprocess.check_output(["node", _HERE / "rehearse.js", *paths])
        for stale in kept.parent.glob("rehearsal-*.json"):
            stale.unlink()
        kept.write_bytes(printed)
    used: dict[str, list[str]] = json.loads(kept.read_bytes())
    return used


def python_archives() -> Files:
    """The standard library and calc_core, which start the page, and what only workbooks need."""
    library = compiled({**unzipped(PYODIDE / "python_stdlib.zip"), **_NO_EVENT_LOOP}, "library")
    own = {
        name: data for name, data in package_files("calc_core").items() if name not in _COMMAND_ONLY
    }
    calc_core = compiled(own, "calc_core")
    openpyxl = compiled({**package_files("openpyxl"), **package_files("et_xmlfile")}, "openpyxl")
    used = _rehearsed(library, {**calc_core, **openpyxl})
    core = {*used["core"], *_UNREHEARSED}
    later = {*used["workbook"], *_UNREHEARSED_FOR_WORKBOOKS} - core
    # A package cannot be split between two archives, so one that starts the page comes whole.
    split = {name for name in later if f"{name.partition('/')[0]}/__init__.pyc" in core}
    return {
        "library": packed({name: library[name] for name in core | split}),
        "calc_core": packed(calc_core),
        "workbook": packed({**openpyxl, **{name: library[name] for name in later - split}}),
    }
