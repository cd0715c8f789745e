"""Writes the first configuration, with the contests of the day."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, Self

import tomlkit

from mailbot import files, tomlfile
from mailbot import settings as configuration
from mailbot.admin import providers, trusted_server
from mailbot.admin.providers import Provider
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.errors import EXPECTED, UsageError
from mailbot.season.new_year import write_year
from mailbot.settings import Settings

PASSWORD_FILE = "password"
_SECURITY_OF_PORT = {993: "tls", 465: "tls", 143: "starttls", 587: "starttls", 25: "starttls"}


@dataclass
class Endpoint:
    """A mail server as the manager has typed it."""

    host: str
    port: int | None = None
    security: str | None = None

    @classmethod
    def parse(cls, typed: str) -> Self:
        """Reads HOST or HOST:PORT. A usual port also says which security goes with it."""
        found = re.fullmatch(r"([^:]+):([0-9]{1,5})", typed.strip())
        if not found:
            return cls(typed.strip())
        port = int(found[2])
        return cls(found[1], port, _SECURITY_OF_PORT.get(port))


@dataclass
class Choices:
    """What the manager has said. The rest stays as in the example."""

    address: str | None = None
    committee: Sequence[str] = ()
    provider: str | None = None
    language: str | None = None
    contest: Sequence[str] = ()  # ids; without any, the usual ones
    servers: dict[str, Endpoint] = field(default_factory=dict)  # under "imap" and "smtp"
    client_id: str = ""  # for OAuth

    def guess_provider(self) -> None:
        if self.address and not self.provider and not self.servers:
            self.provider = providers.of_address(self.address)

    @property
    def uses_oauth(self) -> bool:
        return bool(self.provider and providers.PROVIDERS[self.provider].oauth)

    @property
    def is_complete(self) -> bool:
        has_servers = self.provider or self.servers.keys() == {"imap", "smtp"}
        return bool(self.address and self.committee and has_servers)


def _edition(folder: Path, editions: Sequence[Contest], year: int) -> Contest:
    """The edition for a year: its own, or the last one before it carried forward, or else the first there is."""
    parent = next((contest for contest in reversed(editions) if contest.rules.year <= year), editions[0])
    return write_year(folder, parent, year) if parent.rules.year < year else parent


def _usual_contests(folder: Path, today: date) -> list[Contest]:
    shipped = sorted(catalogue.usual(), key=lambda contest: contest.rules.year)
    chosen: dict[str, Contest] = {}
    for series in sorted({contest.series for contest in shipped}):
        editions = [contest for contest in shipped if contest.series == series]
        this_year = _edition(folder, editions, today.year)
        chosen[this_year.id] = this_year
        if today.month == 12:
            # Next year's file extends this year's, so that the committee's changes there hold next year too.
            editions = sorted([*editions, this_year], key=lambda contest: contest.rules.year)
            next_year = _edition(folder, editions, today.year + 1)
            chosen[next_year.id] = next_year
    return list(chosen.values())


def refuse_if_there(config: Path) -> None:
    if config.exists():
        raise UsageError(f"{config} is there already, and stays as it is. Edit it, or name another with --config.")


def _fill_in_provider(document: Any, provider: Provider, choices: Choices) -> None:
    document["imap"]["host"] = provider.imap
    document["smtp"].update(host=provider.smtp, security=provider.smtp_security)
    if provider.trusted_server:
        document["imap"]["trusted_server"] = provider.trusted_server
    if choices.address and not provider.imap_login_has_domain:
        document["imap"]["username"] = choices.address.partition("@")[0]
    if provider.oauth:
        for table in ("imap", "smtp"):
            del document[table]["password_file"]
            document[table]["oauth"] = True
        document["oauth"] = vars(provider.oauth) | {"client_id": choices.client_id or "the id of your app registration"}


def _fill_in(document: Any, choices: Choices) -> None:
    document["language"] = choices.language or "en"
    if choices.address:
        document["address"] = choices.address
        document["imap"]["username"] = choices.address
        document["smtp"]["username"] = choices.address
    if choices.committee:
        document["committee"] = list(choices.committee)
    if choices.provider:
        _fill_in_provider(document, providers.PROVIDERS[choices.provider], choices)
    for table, server in choices.servers.items():
        document[table].update({key: value for key, value in vars(server).items() if value is not None})


def init(config: Path, today: date, choices: Choices) -> list[Contest]:
    refuse_if_there(config)
    document: Any = tomlkit.parse((files.SHIPPED / "config" / "mailbot.example.toml").read_text("utf-8"))
    document["imap"]["start_date"] = today
    _fill_in(document, choices)
    tomlfile.validate(Settings, document.unwrap(), config)
    folder = config.absolute().parent
    contests = [catalogue.load(name, folder) for name in choices.contest] or _usual_contests(folder, today)
    document["contests"] = list(choices.contest) or [contest.id for contest in contests]
    files.write_whole(config, tomlkit.dumps(document).encode())
    return contests


def set_trusted_server(config: Path) -> str | None:
    """Sets `imap.trusted_server` if it is unset and the mailbox shows its value. Returns what it has set."""
    settings = configuration.load(config)
    if settings.imap.trusted_server:
        return None
    try:
        heads = trusted_server.latest_mail(settings)
    except EXPECTED:  # `doctor` comes next, and says why
        return None
    found = trusted_server.find(heads, settings.imap.host)
    if found:
        with tomlfile.edited(config) as document:
            document["imap"]["trusted_server"] = found
    return found


def store_password(config: Path, password: str) -> Path:
    path = config.parent / PASSWORD_FILE
    files.write_whole(path, f"{password}\n".encode(), 0o600)
    return path
