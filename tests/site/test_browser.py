import functools
import os
import random
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By

from mailbot.demo import season
from mailbot.demo.generator import Station
from mailbot.demo.servers import HOST, wait_for
from tests.site.reading import links, publish

FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
FACTS = """
for (const fold of document.querySelectorAll("details")) fold.open = true;
return {
    loaded: performance.getEntriesByType("resource").map(entry => entry.name),
    broken: [...document.images].filter(image => !image.naturalWidth).length,
    width: document.documentElement.scrollWidth,
    clipped: [...document.querySelectorAll("table, td")].filter(
        one => one.scrollWidth > (one.matches("td") ? one : one.parentNode).clientWidth + 1
    ).map(one => one.textContent.slice(0, 80)),
    split: [...document.querySelectorAll(".qsos td:nth-child(2)")].filter(cell => {
        const range = document.createRange();
        return range.selectNodeContents(cell.firstChild), range.getClientRects().length > 1;
    }).map(cell => cell.textContent),
    styled: [...document.styleSheets].filter(sheet => sheet.cssRules.length).length,
    language: document.documentElement.lang,
}"""
LONG_CALLS = [Station("IS0/IW2ZWW/QRP", "JN40NT", 5, "E18"), Station("IQ4ZWW/4/P", "JN54KK", 500, "E18")]
# One of each kind, in the language with the longer words.
PAGES = ["index", "send", "stations", "records", "stations/IW2ZWW", "index.en"] + [
    f"iac-2025/{name}"
    for name in [
        "index",
        "standings",
        "sections",
        "sections/E18",
        "diplomas",
        "2025-03-144",
        "2025-03-50",
        "2025-03-70",
        "2025-03-144/IW2ZWW",
        "2025-03-144/IQ4ZWW",
        "stations/IW2ZWW",
    ]
]


class StrictHandler(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Content-Security-Policy", "default-src 'self'; img-src 'self' data:")
        super().end_headers()


@pytest.fixture
def browser():
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("Chromium and its driver are not installed")
    options = webdriver.ChromeOptions()
    for flag in [*FLAGS.split(), "disable-dev-shm-usage", *(["no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chromium:
        yield chromium


@pytest.fixture
def host(tmp_path):
    handler = functools.partial(StrictHandler, directory=tmp_path / "robot")
    with ThreadingHTTPServer((HOST, 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://{HOST}:{server.server_port}/"
        server.shutdown()


def publish_a_season(robot, clock):
    months = {"50": [3], "70": [3], "144": [2, 3], "432": [], "1296": [], "shf": []}
    robot.write(
        "contests/iac-2025.toml",
        "\n".join(['extends = "iac-2025"', *(f"bands.{b}.months = {m}" for b, m in months.items())]),
    )
    clock("2026-01-10T09:00")
    operators = season.operators(12, chance := random.Random(1), LONG_CALLS)
    for operator in operators:
        operator.keenness, operator.reach = 1, 900
    with robot.opened() as opened:
        contest = opened.contest("iac-2025")
        for round_ in (round_ for round_ in contest.rounds.values() if round_.band != "70"):
            season.enter(opened, contest, round_, season.logs(contest, round_, operators, chance))
    return publish(robot)


def assert_every_link_leads_somewhere(site):
    waiting, seen = {"index.html"}, set()
    while waiting:
        seen.add(name := waiting.pop())
        for path, anchor in links(site, name) if name.endswith(".html") else ():
            assert path in site and (not anchor or f'id="{anchor}"'.encode() in site[path]), (name, path, anchor)
            waiting |= {path} - seen
    assert seen == site.keys() - {".mailbot-site.json"}
    assert {name.rpartition(".")[2] for name in seen} == {
        "html",
        "css",
        "js",
        "csv",
        "json",
        "edi",
        "ics",
        "pdf",
        "xlsx",
        "png",
        "svg",
    }


def search(browser, root, typed):
    browser.get(f"{root}index.en.html")
    browser.find_element(By.NAME, "call").send_keys(typed + Keys.ENTER)
    wait_for(lambda: "stations" in browser.current_url, "the search")


def test_links_lead_somewhere_pages_fit_a_phone_and_a_desktop_and_a_call_is_found(robot, clock, browser, host):
    assert_every_link_leads_somewhere(publish_a_season(robot, clock))
    root = f"{host}site/"  # not the host's own
    for name in PAGES:
        browser.get(f"{root}{name}.html")
        for width in (360, 1280):
            metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 500}
            browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
            facts = browser.execute_script(FACTS)
            assert (facts["broken"], facts["styled"], facts["language"]) == (0, 2, "en" if ".en" in name else "it"), (
                name
            )
            assert facts["width"] <= width, name
            assert facts["clipped"] == [], name  # a score cut off at the edge reads as another score
            assert facts["split"] == [], name  # and a call on two lines as another call
            assert all(source.startswith(root) for source in facts["loaded"]), name
    assert browser.get_log("browser") == []  # such as what the policy has blocked

    search(browser, root, " is0/iw2zww/qrp")
    wait_for(lambda: browser.current_url == f"{root}stations/IW2ZWW.en.html", "the station's page", 10)
    browser.get(f"{root}stations.html?call=iw2zww-p")  # as in a file's name
    wait_for(lambda: browser.current_url == f"{root}stations/IW2ZWW.html", "the station's page", 3)
    search(browser, root, "K1ABC")
    wait_for(lambda: "No station here" in browser.find_element(By.TAG_NAME, "main").text, "the answer", 10)
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    search(browser, root, "IW2ZWW")
    assert browser.find_element(By.LINK_TEXT, "IW2ZWW").get_attribute("href") == f"{root}stations/IW2ZWW.en.html"
