"""Zip archives of Python, compiled for the browser."""

import gzip
import hashlib
import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

from site_assets.paths import CACHE

Files: TypeAlias = Mapping[str, bytes]

_SMALL_AND_REPEATABLE = {
    "PYTHONOPTIMIZE": "2",
    "PYTHONNODEBUGRANGES": "1",
    "SOURCE_DATE_EPOCH": "0",
}


def digest(*contents: bytes) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()[:12]


def zipped(files: Files) -> bytes:
    """The same files always give the same bytes, so an unchanged archive keeps its name."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name])
    return stream.getvalue()


def packed(files: Files) -> bytes:
    """One gzip stream around an uncompressed zip: smaller than a zip, and quicker to read."""
    return gzip.compress(zipped(files), mtime=0)


def unzipped(path: Path) -> Files:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name[-1] != "/"}


def package_files(package: str) -> Files:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(package)
    folder = Path(spec.origin).parent
    return {
        path.relative_to(folder.parent).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.suffix in (".py", ".toml", ".css")
    }


def compiled(files: Files, name: str) -> Files:
    """Each .py becomes a .pyc, without docstrings. Only the latest result of a name is kept."""
    source = zipped(files)
    kept = CACHE / "bytecode" / f"{name}-{digest(source)}.zip"
    if not kept.exists():
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            archive = Path(scratch) / f"{name}.zip"
            archive.write_bytes(source)
            subprocess.run(
                [Path(sys.executable).with_name("pyodide"), "py-compile", "--silent", archive],
                env=os.environ | _SMALL_AND_REPEATABLE,
                check=True,
            )
            for stale in kept.parent.glob(f"{name}-*.zip"):
                stale.unlink()
            kept.write_bytes(archive.read_bytes())
    return unzipped(kept)
