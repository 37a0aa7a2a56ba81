"""Time to the first result and bytes downloaded, beside stock Pyodide."""

import json
from statistics import median

from site_assets.paths import MANIFEST, PYODIDE, SITE
from tests.browser.hosting import Host, gzipped

PAGE = "methods/atcm-appendix-1/"
STOCK_FILES = (
    "pyodide.js",
    "pyodide.asm.js",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "pyodide-lock.json",
)
STOCK = {f"stock/{name}": (PYODIDE / name).read_bytes() for name in STOCK_FILES} | {
    "stock/index.html": b"""<!doctype html><script>
      new Worker("worker.js").onmessage = () => { document.documentElement.dataset.state = "ready" }
    </script>""",
    "stock/worker.js": b"""importScripts("pyodide.js");
      loadPyodide({indexURL: "./"}).then((pyodide) => {
        pyodide.runPython("import csv, dataclasses, decimal, json, tomllib");
        postMessage("");
      })""",
}
STOPWATCH = """window.ready = new Promise((done) => new MutationObserver((changes) => {
  if (changes.some(({target}) => target.dataset.state === "ready")) done(performance.now());
}).observe(document, {subtree: true, attributeFilter: ["data-state"]}))"""


def seconds_to_ready(browser, url):
    with browser.new_context() as context:
        context.add_init_script(STOPWATCH)
        page = context.new_page()
        # Until the last visit's processes have gone, and this one's have started.
        page.wait_for_timeout(700)
        page.goto(url, wait_until="commit")
        return page.evaluate("window.ready") / 1000


def cold_start(browser):
    for line, speed, visits in (("unthrottled", None, 15), ("10 Mbit/s", 10_000_000, 3)):
        with Host(wrong_types=False, compresses=True, bits_a_second=speed, extra=STOCK) as host:
            pairs = [
                [seconds_to_ready(browser, host.url + page) for page in (PAGE, "stock/")]
                for _ in range(1 + visits)
            ]
        # The first pair only warms up the host's compression.
        ours, stock = map(median, zip(*pairs[1:], strict=True))
        yield f"Cold visit, {line}: {ours:.2f} s, stock {stock:.2f} s, ratio {ours / stock:.2f}"


def size(_):
    files = json.loads(MANIFEST.read_bytes())["files"]
    ours = {
        name: len(gzipped((SITE / f["address"]).read_bytes())) / 1e6 for name, f in files.items()
    }
    workbook = ours.pop("workbook")
    stock = sum(len(gzipped(content)) for content in STOCK.values()) / 1e6
    yield f"Runtime and calc_core, gzipped: {sum(ours.values()):.2f} MB, stock {stock:.2f} MB"
    yield f"Workbook support, on first use: {workbook:.2f} MB"
