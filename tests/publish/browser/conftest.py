import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    *(
        Path(os.environ.get(folder, "."), program)
        for folder, program in (
            ("PROGRAMFILES", "Google/Chrome/Application/chrome.exe"),
            ("PROGRAMFILES(X86)", "Microsoft/Edge/Application/msedge.exe"),
        )
    ),
)


@pytest.fixture(scope="package")
def browser():
    """One that is installed already. CI must have one."""
    program = next(filter(None, map(shutil.which, map(str, BROWSERS))), None)
    if not program:
        assert not os.environ.get("CI"), "no browser is installed"
        pytest.skip("no Chromium, Chrome or Edge is installed, so the what-if page is not tested")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or faults.append(request))
    yield page
    context.close()
    assert faults == []
