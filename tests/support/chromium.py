import os
import shutil

from playwright.sync_api import Error

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def launch(playwright):
    """Chromium from TEST_CHROMIUM, from the PATH, or Playwright's own. None if there is none."""
    path = os.environ.get("TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    try:
        return playwright.chromium.launch(executable_path=path, args=QUIET)
    except Error:
        if os.environ.get("CI"):
            raise
        return None
