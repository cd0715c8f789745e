"""The real processes: `serve` on waitress, the daemon, Chromium and Caddy."""

import http.client
import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By

from mailbot.demo.servers import HOST, free_port, is_listening, running, wait_for
from tests.admin.test_install import root  # noqa: F401  (a fixture)
from tests.making import ENTRANT, ROOT, TOTAL, edi, on, text_of
from tests.site.test_browser import FACTS, browser  # noqa: F401  (a fixture)

DROP = """
const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([arguments[0]], "my.edi"));
document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
"""


@contextmanager
def serving(robot, *contests, web=(), **keys):
    port = free_port()
    robot.configure(*contests, web={"listen": f"{HOST}:{port}", **dict(web)}, **keys)
    with running(*robot.program, "serve") as process:
        wait_for(lambda: is_listening(port) or process.poll() is not None, "`serve` to start")
        yield port
    assert process.returncode == 0


def ask(port, method, path, **headers):
    connection = http.client.HTTPConnection(HOST, port, timeout=30)
    connection.request(method, path, headers={name.replace("_", "-"): value for name, value in headers.items()})
    with connection.getresponse() as answer:
        return answer.status, answer.read().decode(), answer.headers


@pytest.mark.parametrize("has_script", [True, False])
def test_chromium_mends_and_sends_a_log_on_a_phone(robot, dovecot, smtp, browser, has_script):  # noqa: F811
    day = datetime.now(UTC).date() - timedelta(days=1)
    robot.write("contests/open.toml", f'extends = "iac-2025"\nyear = {day.year}\nrounds.{day:%Y-%m}-144.date = {day}\n')
    path = robot.write("my.edi", edi(on(f"{day:%y%m%d}"), locator="JN55"))
    screen = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not has_script})

    def shows(text):
        wait_for(lambda: text in browser.page_source, repr(text), 30)
        wait_for(lambda: browser.execute_script("return document.readyState") == "complete", "the page to load")
        facts = browser.execute_script(FACTS)
        assert (facts["width"], facts["broken"], facts["styled"]) == (360, 0, 3)
        assert all(address.startswith(f"http://{HOST}:{port}/") for address in facts["loaded"])

    with serving(robot, "open", imap={"port": dovecot.port}, smtp={"port": smtp.port}) as port:
        browser.get(f"http://{HOST}:{port}/upload.html")
        shows("Scegli il tuo log")
        if has_script:
            browser.execute_script(DROP, path.read_text())
        else:
            browser.find_element(By.ID, "log").send_keys(str(path))
            browser.find_element(By.CSS_SELECTOR, ".drop button").send_keys(Keys.ENTER)
        shows("non verrebbe accettato")
        browser.find_element(By.CSS_SELECTOR, "[name^=locator]").send_keys(Keys.END, "vi", Keys.ENTER)
        shows(f"{TOTAL} punti")
        browser.find_element(By.ID, "email").send_keys(ENTRANT, *([] if has_script else [Keys.TAB]), Keys.ENTER)
        shows("Il tuo log è stato accettato")
        assert browser.get_log("browser") == []
        with robot.daemon():  # it was down until now
            wait_for(lambda: smtp.to(ENTRANT), "the receipt")
    assert f"{TOTAL} punti" in text_of(smtp.to(ENTRANT)[0])


def test_slow_and_huge_uploads_hold_up_nobody_and_no_proxy_is_believed_unasked(robot):
    with serving(robot, web={"uploads_per_hour": 1}) as port:
        slow = [socket.create_connection((HOST, port)) for _ in range(30)]
        for one in slow:
            one.sendall(b"POST /upload HTTP/1.1\r\nHost: x\r\nContent-Length: 900000\r\n\r\n--")
        status, text, headers = ask(port, "POST", "/check?lang=it", Content_Length=str(2**30))
        assert (status, "più di 30 MB" in text, 'name="viewport"' in text) == (413, True, True)
        assert "Content-Security-Policy" in headers
        assert '"too_big"' in ask(port, "POST", "/upload", Content_Length=str(2**30), Accept="application/json")[1]
        assert [ask(port, "POST", "/upload", X_Forwarded_For=f"192.0.2.{n}")[0] for n in (1, 2)] == [400, 429]
        assert "Secure" not in ask(port, "GET", "/upload", X_Forwarded_Proto="https")[2]["Set-Cookie"]
        assert "running with" in robot("serve", code=1).stderr
        for one in slow:
            one.close()


def test_the_manuals_caddyfile_passes_on_the_clients_address(robot, tmp_path):
    if not shutil.which("caddy"):
        pytest.skip("Caddy is not installed")
    manual, front = re.search(r"(?s)```caddyfile\n(.*?)```", (ROOT / "docs" / "web.md").read_text())[1], free_port()
    with serving(robot, web={"uploads_per_hour": 1, "trusted_proxy": HOST}) as port:
        site = manual.replace("contest.example.org {", f"http://{HOST}:{front} {{\n\tbind {HOST}")
        site = site.replace("{", "{\n\tadmin off\n\tauto_https off", 1)
        caddyfile = robot.write("Caddyfile", site.replace("8080", str(port)))
        home = dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(tmp_path))
        with running("caddy", "run", "--config", str(caddyfile), env=os.environ | home):
            wait_for(lambda: is_listening(front), "Caddy to start")
            own = {"Origin": f"http://{HOST}:{front}"}
            claimed = [ask(front, "POST", "/upload", X_Forwarded_For=f"192.0.2.{n}", **own)[0] for n in (1, 2)]
        assert claimed == [400, 429]
        assert [ask(port, "POST", "/upload", X_Forwarded_For=f"192.0.2.{n}")[0] for n in (1, 2, 2)] == [400, 400, 429]
        assert "Secure" in ask(port, "GET", "/upload", X_Forwarded_Proto="https")[2]["Set-Cookie"]


def test_serve_says_what_it_lacks(robot):
    assert "has no [web] table" in robot("serve", code=2).stderr
    without = "import sys; sys.modules['flask'] = None; from mailbot.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", without, *robot.program[3:], "serve"], capture_output=True, text=True)
    assert (done.returncode, "EXTRAS=web" in done.stderr) == (2, True)


def test_install_starts_the_page_where_it_is_configured(robot, root):  # noqa: F811
    robot.configure(web={"listen": "127.0.0.1:8080"})("install")
    assert re.search(r"systemctl restart .*mailbot-web.service", (root / "calls").read_text())
