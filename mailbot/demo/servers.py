"""Real IMAP and SMTP servers on loopback."""

import email
import email.policy
import logging
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from email.message import EmailMessage
from typing import Any

from aiosmtpd.controller import Controller
from imapclient import IMAPClient

from mailbot.errors import MailbotError

HOST, USER, PASSWORD = "127.0.0.1", "robot", "secret"
logging.getLogger("mail.log").setLevel(logging.ERROR)


def free_port() -> int:
    with socket.create_server((HOST, 0)) as probe:
        return int(probe.getsockname()[1])


def wait_for(condition: Callable[[], object], what: str, seconds: float = 60) -> None:
    end = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > end:
            raise MailbotError(f"Waited {seconds:.0f} seconds in vain for {what}.")
        time.sleep(0.02)


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def running(*command: str, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def imap_server() -> Iterator[int]:
    """Runs an IMAP server, and yields its port."""
    port = free_port()
    options = f"--host {HOST} --port {port} --no-tls --no-service managesieve dict"
    command = (sys.executable, "-P", "-c", "from pymap.main import main; main()", *options.split())
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with running(*command, "--demo-user", USER, "--demo-password", PASSWORD, **quiet):
        wait_for(lambda: is_listening(port), "the IMAP server (pymap) to start")
        yield port


def deliver(port: int, raw: bytes, arrival: datetime | None = None) -> None:
    with IMAPClient(HOST, port, ssl=False, timeout=30) as client:
        client.login(USER, PASSWORD)
        client.append("INBOX", raw, msg_time=arrival)


def shown(mail: EmailMessage) -> str:
    """A mail as text for the terminal."""
    head = "\n".join(f"{name}: {mail[name]}" for name in ("To", "Subject", "X-Mailbot-Status") if mail[name])
    body = mail.get_body(("plain",))
    text = body.get_content().replace("\r", "") if body else ""
    return f"{head}\n\n{text}"


class SmtpServer:
    """An SMTP server. The robot's mail goes into its mailbox; all other mail is kept here."""

    def __init__(self, robot: str, imap_port: int) -> None:
        self._robot, self._imap_port = robot, imap_port
        self.port = free_port()
        self.kept: list[EmailMessage] = []
        self._controller = Controller(self, HOST, self.port, server_hostname="example.org", data_size_limit=0)

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:
        if envelope.rcpt_tos == [self._robot]:
            deliver(self._imap_port, envelope.content)
        else:
            self.kept.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def __enter__(self) -> "SmtpServer":
        self._controller.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._controller.stop()
