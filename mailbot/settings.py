"""The configuration file. docs/configuration.md describes every key."""

import datetime as dt
import ipaddress
import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from mailbot import files, tomlfile
from mailbot.contest.editions import catalogue
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import TimeOfDay, Weekday
from mailbot.errors import UsageError
from mailbot.mail.account import Address, Imap, OAuth, OwnPath, Smtp
from mailbot.tomlfile import Table

_INSTALLED = Path("/var/lib/mailbot")


def _has_wording(text: str, info: ValidationInfo) -> str:
    language = text.lower()
    known = files.languages(info.context)
    if language not in known:
        raise ValueError(f"{text!r} has no file in templates/wording. Add one, or use one of: {', '.join(known)}.")
    return language


Language = Annotated[str, AfterValidator(_has_wording)]


def _is_an_rclone_path(text: str) -> str:
    if not text.isprintable() or not text or re.match(r"\w+://", text):
        raise ValueError("write it as rclone does, like club:www/iac, or give a folder. A web address will not do.")
    return text


RemotePath = Annotated[str, AfterValidator(_is_an_rclone_path)]


class Summary(Table):
    weekday: Weekday = "monday"
    time: TimeOfDay = dt.time(7)


class Site(Table):
    folder: OwnPath | None = None
    url: str | None = Field(default=None, pattern="^https?://")
    remote: RemotePath | None = None

    @model_validator(mode="after")
    def _has_a_folder_to_copy(self) -> Self:
        if self.remote and not self.folder:
            raise ValueError('`remote` gets a copy of `folder`, which is not set. Add: folder = "site"')
        return self


class Backup(Table):
    remote: RemotePath | None = None


def _ip_address(text: str) -> str:
    try:
        return str(ipaddress.ip_address(text))
    except ValueError:
        raise ValueError(f"{text!r} is not an IP address. Write it like 127.0.0.1.") from None


class Web(Table):
    listen: str = Field(default="127.0.0.1:8080", pattern=r"^(\[[0-9a-fA-F:]+\]|[\w.-]+):[0-9]{1,5}$")
    url: str | None = Field(default=None, pattern=r"^https?://[^\s/]+\S*$")
    trusted_proxy: Annotated[str, AfterValidator(_ip_address)] | None = None
    max_megabytes: int = Field(default=30, ge=1, le=100)
    uploads_per_hour: int = Field(default=300, ge=1)
    mails_per_day: int = Field(default=250, ge=1)


class Settings(Table):
    address: Address
    committee: tuple[Address, ...]
    contests: tuple[str, ...] = Field(min_length=1)
    database: OwnPath = Field(default=Path("mailbot.db"), validate_default=True)
    name: str = "Contest robot"
    language: Language = "en"
    languages: tuple[Language, ...] = ()
    replies_per_sender: int = Field(default=30, ge=1)
    new_addresses_per_sender: int = Field(default=10, ge=1)
    relays: tuple[Address, ...] = ()
    new_addresses_per_relay: int = Field(default=200, ge=1)
    heartbeat_url: str | None = Field(default=None, pattern=r"^https?://[^\s/]+\S*$")
    imap: Imap
    smtp: Smtp
    oauth: OAuth | None = None
    summary: Summary = Field(default_factory=Summary)
    site: Site = Field(default_factory=Site)
    backup: Backup = Field(default_factory=Backup)
    web: Web | None = None

    @property
    def members(self) -> set[str]:
        """The committee's addresses in lower case, as senders are compared."""
        return {member.lower() for member in self.committee}

    @property
    def web_url(self) -> str:
        """Where entrants reach `mailbot serve`, with no slash at the end. Empty without [web]."""
        return (self.web.url or self.site.url or f"http://{self.web.listen}").rstrip("/") if self.web else ""

    @model_validator(mode="after")
    def _keeps_backups_private(self) -> Self:
        site, backups = self.site.remote, self.backup.remote
        if site and backups and Path(backups.replace(":", "/")).is_relative_to(site.replace(":", "/")):
            raise ValueError("backup.remote: lies inside site.remote, where anybody could read it. Use another place.")
        return self

    @model_validator(mode="after")
    def _has_oauth_where_needed(self) -> Self:
        if (self.imap.oauth or self.smtp.oauth) and not self.oauth:
            raise ValueError("oauth: missing, though [imap] or [smtp] has oauth = true. Add an [oauth] table.")
        return self


def load(path: Path) -> Settings:
    if not path.exists() and _INSTALLED.is_dir() and path.absolute().parent != _INSTALLED:
        raise UsageError(
            f"There is no {path}. This machine's robot is in {_INSTALLED}: run `sudo -iu mailbot mailbot COMMAND`, "
            "or name another with --config."
        )
    if not path.exists():
        raise UsageError(f"There is no {path}. Run `mailbot init` to write one, or name yours with --config.")
    return tomlfile.validate(Settings, tomlfile.read(path), path)


def load_contests(settings: Settings, path: Path) -> list[Contest]:
    contests: dict[str, Contest] = {}
    for name in settings.contests:
        try:
            contest = catalogue.load(name, path.absolute().parent)
        except UsageError as error:
            raise UsageError(tomlfile.mistake([path], ("contests",), str(error))) from error
        if contests.setdefault(contest.id, contest).sources != contest.sources:
            raise UsageError(f"{path}: contests: two files have the id {contest.id}. Rename or remove one.")
    return list(contests.values())
