import tomllib
from pathlib import Path

import pytest
from aiosmtpd.smtp import AuthResult

from mailbot import settings
from mailbot.admin.providers import PROVIDERS
from mailbot.cli.commands import init_questions
from tests import servers as loopback
from tests.making import COMMITTEE, ROBOT, ROOT
from tests.robot import command


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setattr(init_questions, "is_terminal", lambda: True)


def servers():
    found = settings.load(Path("mailbot.toml"))
    return [(server.host, server.port, server.security) for server in (found.imap, found.smtp)]


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_init_asks_again_after_each_slip_and_ends_with_doctor(terminal, needs_dovecot, monkeypatch):
    monkeypatch.setattr(loopback, "USER", ROBOT)
    password = 'però "sì" 5'
    login = {"auth_require_tls": False, "authenticator": lambda *_: AuthResult(success=True)}
    with loopback.Dovecot(password=password) as imap, loopback.Smtp(**login) as smtp:
        smtp.on_data = imap.drop
        answers = ["Robot", f" {ROBOT} ", f"{COMMITTEE}; second@example.org", "IT", "", "imap://127.0.0.1"]
        answers += [f"127.0.0.1:{imap.port}", "none", f"127.0.0.1:{smtp.port}", "none", "mistyped", password]
        said = command("init", typed="\n".join(answers) + "\n").output
    assert said.index("FAIL imap") < said.index("ok   imap") < said.index("Next: sudo mailbot install")
    assert password not in said + Path("mailbot.toml").read_text()
    assert Path("password").stat().st_mode & 0o777 == 0o600
    found = settings.load(Path("mailbot.toml"))
    assert (found.address, found.committee, found.language) == (ROBOT, (COMMITTEE, "second@example.org"), "it")


def test_init_asks_only_for_what_it_lacks_and_without_a_password_tries_nothing(terminal):
    given = ("--address", ROBOT, "--imap", "127.0.0.1:143", "--smtp", "127.0.0.1:465")
    command("init", *given, typed="", code=1)
    assert list(Path().iterdir()) == []
    said = command("init", *given, typed=f"{COMMITTEE}\n\n").stdout
    assert "Next: write the mailbox's password" in said
    assert servers() == [("127.0.0.1", 143, "starttls"), ("127.0.0.1", 465, "tls")]
    assert "is there already" in command("init", code=2).stderr


def test_the_provider_follows_from_the_address_unless_servers_are_given():
    command("init", "--address", "Robot@Libero.IT")
    assert servers() == [("imapmail.libero.it", None, "tls"), ("smtp.libero.it", None, "tls")]
    command("--config", "own.toml", "init", "--address", "robot@hotmail.it", "--imap", "127.0.0.1")
    assert "oauth" not in tomllib.loads(Path("own.toml").read_text())
    command("--config", "apple.toml", "init", "--address", "robot@me.com")
    found = settings.load(Path("apple.toml"))
    assert (found.imap.username, found.smtp.username) == ("robot", "robot@me.com")


def test_the_manual_gives_each_providers_servers():
    rows = [line.split(" | ") for line in (ROOT / "docs/operating.md").read_text().splitlines()]
    for name, provider in PROVIDERS.items():
        (row,) = (row for row in rows if row[0] == f"| `{name}`")
        assert row[2:4] == [provider.imap, f"{provider.smtp}:{465 if provider.smtp_security == 'tls' else 587}"]
        assert set(provider.domains.split()) <= set(row[1].split(", "))
