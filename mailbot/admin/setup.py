"""Writes the first configuration, with the contests of the day."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import tomlkit

from mailbot import files, tomlfile
from mailbot import settings as configuration
from mailbot.admin import providers, trusted_server
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.errors import EXPECTED, UsageError
from mailbot.season.new_year import write_year
from mailbot.settings import Settings

PASSWORD_FILE = "password"
SECURITY_OF_PORT = {993: "tls", 465: "tls", 143: "starttls", 587: "starttls", 25: "starttls"}


@dataclass
class Choices:
    """What the manager has said. The rest stays as in the example."""

    address: str | None = None
    committee: Sequence[str] = ()
    provider: str | None = None
    language: str | None = None
    contest: Sequence[str] = ()  # ids; without any, the usual ones
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)  # keys of [imap], [smtp] and [oauth]

    def guess_provider(self) -> None:
        if self.address and not self.provider and not self.tables:
            self.provider = providers.of_address(self.address)

    def changes(self) -> dict[str, Any]:
        """What they change in the example, but for the addresses."""
        known = providers.PROVIDERS[self.provider].changes(self.address) if self.provider else {}
        return tomlfile.merge(known, {**self.tables, "language": self.language or "en"})


def server_keys(typed: str) -> dict[str, Any]:
    """From HOST or HOST:PORT. A usual port says which security goes with it."""
    found = re.fullmatch(r"([^:]+):([0-9]{1,5})", typed.strip())
    if not found:
        return {"host": typed.strip()}
    port = int(found[2])
    keys = {"host": found[1], "port": port}
    if port in SECURITY_OF_PORT:
        keys["security"] = SECURITY_OF_PORT[port]
    return keys


def _edition(folder: Path, editions: Sequence[Contest], year: int) -> Contest:
    """The year's own edition, or the last before it carried forward. Of a series yet to begin, the first."""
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
            # From this year's file, so that what the committee changes there holds next year too.
            editions = sorted([*editions, this_year], key=lambda contest: contest.rules.year)
            next_year = _edition(folder, editions, today.year + 1)
            chosen[next_year.id] = next_year
    return list(chosen.values())


def refuse_if_there(config: Path) -> None:
    if config.exists():
        raise UsageError(f"{config} is there already, and stays as it is. Edit it, or name another with --config.")


def init(config: Path, today: date, choices: Choices) -> list[Contest]:
    refuse_if_there(config)
    document: Any = tomlkit.parse((files.SHIPPED / "config" / "mailbot.example.toml").read_text("utf-8"))
    document["imap"]["start_date"] = today
    if choices.address:
        document["address"] = document["imap"]["username"] = document["smtp"]["username"] = choices.address
    if choices.committee:
        document["committee"] = list(choices.committee)
    for name, value in choices.changes().items():
        if isinstance(value, dict) and name in document:
            document[name].update(value)
            if value.get("oauth"):
                del document[name]["password_file"]
        else:
            document[name] = value
    tomlfile.validate(Settings, document.unwrap(), config)
    folder = config.absolute().parent
    contests = [catalogue.load(name, folder) for name in choices.contest] or _usual_contests(folder, today)
    document["contests"] = list(choices.contest) or [contest.id for contest in contests]
    files.write_whole(config, tomlkit.dumps(document).encode())
    return contests


def set_trusted_server(config: Path) -> str | None:
    """Sets it, if it is unset and the mail in the mailbox shows it. Returns what it has set."""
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
