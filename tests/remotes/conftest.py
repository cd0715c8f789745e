import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from mailbot.demo.servers import HOST, free_port, is_listening, running, wait_for


@pytest.fixture(autouse=True)
def needs_rclone(tmp_path, monkeypatch):
    if not shutil.which("rclone"):
        pytest.skip("rclone is not installed")
    monkeypatch.setenv("RCLONE_CONFIG", str(tmp_path / "no-rclone.conf"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def host(tmp_path):
    """Serves the folder `host` on loopback. Yields the text of an rclone.conf that knows it as `club`."""

    @contextmanager
    def serve(protocol):
        folder, port = tmp_path / "host", free_port()
        folder.mkdir(exist_ok=True)
        hidden = subprocess.run(["rclone", "obscure", "secret"], capture_output=True, text=True).stdout.strip()
        if protocol == "ftp":  # Debian's rclone speaks it, but does not serve it
            server = f"{sys.executable} -m pyftpdlib -i {HOST} -p {port} -u club -P secret --write --directory"
        else:
            server = f"rclone serve {protocol} --addr={HOST}:{port} --user=club --pass=secret --dir-cache-time=0"
        with running(*server.split(), str(folder), stderr=subprocess.DEVNULL):
            wait_for(lambda: is_listening(port), "the web host")
            where = f"url = http://{HOST}:{port}" if protocol == "webdav" else f"host = {HOST}\nport = {port}"
            yield f"[club]\ntype = {protocol}\n{where}\nuser = club\npass = {hidden}\n"

    return serve
