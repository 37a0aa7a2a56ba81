"""./run bench: the speed and size figures. docs/maintainers/measurements.md gives the method."""

import os
import platform

from playwright.sync_api import sync_playwright

from tests.bench import rows, startup
from tests.browser.hosting import launch


def main():
    with sync_playwright() as playwright:
        browser = launch(playwright)
        print(
            f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, "
            f"Python {platform.python_version()}, Chromium {browser.version}"
        )
        for measure in (startup.cold_start, startup.size, rows.keystrokes, rows.scaling):
            for line in measure(browser):
                print(line, flush=True)


if __name__ == "__main__":
    main()
