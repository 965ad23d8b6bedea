import pytest
from playwright.sync_api import sync_playwright

from rig.needs import program

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
# Counts the tones that really start, by their pitch.
LISTEN = """
window.tones = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (when) {
  tones.push(this.frequency.value);
  start.call(this, when);
};
"""


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def screen(browser, keep):
    """Opens the page, and fails the test for an error in its console or a request elsewhere.

    It depends on `keep` so that pages close before their servers do.
    """
    complaints, contexts = [], []

    def open_page(url, width=1920, height=1080, expected="\0"):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}))
        page = contexts[-1].new_page()
        page.add_init_script(LISTEN)
        page.on(
            "console",
            lambda m: m.type == "error" and expected not in m.text and complaints.append(m.text),
        )
        page.on("pageerror", lambda error: complaints.append(error))
        for event in ("request", "websocket"):
            page.on(
                event,
                lambda r: r.url.split("/")[2] == url.split("/")[2] or complaints.append(r.url),
            )
        page.goto(url)
        page.wait_for_selector("time:not(:has-text('–'))")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert complaints == []
