"""The licence texts of what the site redistributes, gathered from the installed packages."""

import sys
import sysconfig
from importlib.metadata import files
from pathlib import Path

# Pyodide's own package and Material's bundle come without some texts, so another copy stands in.
_TEXTS = {
    "Pyodide": ("pyodide-build", ".dist-info/licenses/LICENSE"),
    "openpyxl": ("openpyxl", "LICENCE.rst"),
    "et_xmlfile": ("et_xmlfile", "LICENCE.rst"),
    "et_xmlfile, the parts from Python": ("et_xmlfile", "LICENCE.python"),
    "Material for MkDocs": ("mkdocs-material", ".dist-info/licenses/LICENSE"),
    "Material Design Icons": ("mkdocs-material", ".icons/material/LICENSE"),
    "RxJS and Material Design Icons": ("packaging", "LICENSE.APACHE"),
}


def _in_package(package: str, ending: str) -> str:
    (path,) = (path for path in files(package) or () if path.as_posix().endswith(ending))
    return path.read_text(encoding="utf-8")


def _of_python() -> str:
    folder = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    return (Path(folder) / "LICENSE.txt").read_text(encoding="utf-8")


def licence_texts() -> str:
    texts = {"Python": _of_python()} | {name: _in_package(*at) for name, at in _TEXTS.items()}
    rule = "=" * 78
    return "\n".join(f"{rule}\n{name}\n{rule}\n\n{text}\n" for name, text in texts.items())
