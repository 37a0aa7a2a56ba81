"""Write docs/assets/built. Files that hold code or factors are named by their content."""

import json
import re
import shutil

from calc_core.methods import find_method, method_ids
from calc_core.outputs.report import STYLE_SHEET
from calc_core.outputs.templates import csv_template, workbook_template
from site_assets.paths import BUILT, BUILT_ADDRESS, DOCS, HERE, MANIFEST, PYODIDE, template_address
from site_assets.runtime.bytecode import digest
from site_assets.runtime.python import python_archives


def _write(address: str, content: bytes) -> None:
    path = DOCS / address
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def _runtime_file(name: str, content: bytes) -> dict[str, str | int]:
    stem, extension = name.split(".")
    address = f"{BUILT_ADDRESS}runtime/{stem}-{digest(content)}.{extension}"
    _write(address, content)
    return {"address": address, "bytes": len(content)}


def _runtime() -> dict[str, object]:
    scripts = b"\n".join((PYODIDE / name).read_bytes() for name in ("pyodide.asm.js", "pyodide.js"))
    scripts = re.sub(rb"//# sourceMappingURL=\S+", b"", scripts)
    archives = python_archives()
    return {
        "files": {
            "wasm": _runtime_file("pyodide.wasm", (PYODIDE / "pyodide.asm.wasm").read_bytes()),
            "script": _runtime_file("pyodide.js", scripts),
            **{name: _runtime_file(f"{name}.pack", content) for name, content in archives.items()},
        },
        "info": json.loads((PYODIDE / "pyodide-lock.json").read_bytes())["info"],
    }


def _browser_code() -> list[str]:
    modules = {path.name: path.read_bytes() for path in sorted((HERE / "browser").glob("*.js"))}
    folder = f"{BUILT_ADDRESS}calculator-{digest(*modules.values())}/"
    for name, content in modules.items():
        _write(folder + name, content)
    return [folder + name for name in modules]


def main() -> None:
    shutil.rmtree(BUILT, ignore_errors=True)
    styles = [STYLE_SHEET, *sorted((HERE / "styles").glob("*.css"))]
    _write(f"{BUILT_ADDRESS}site.css", b"\n".join(path.read_bytes() for path in styles))
    for method in method_ids():
        inputs = find_method(method).inputs
        _write(template_address(method, "csv"), csv_template(inputs).encode())
        _write(template_address(method, "xlsx"), workbook_template(inputs))
    manifest = {"runtime": _runtime(), "modules": _browser_code()}
    MANIFEST.write_text(json.dumps(manifest), encoding="utf-8")


if __name__ == "__main__":
    main()
