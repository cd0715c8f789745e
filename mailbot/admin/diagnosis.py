"""Is the robot set up right? The checks of `doctor`."""

import asyncio
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from mailbot import times
from mailbot.admin import probe_mail, trusted_server
from mailbot.committee import faults
from mailbot.committee.tasks import of_season
from mailbot.errors import EXPECTED, MailbotError, ServerError, UsageError, explain
from mailbot.mail.account import Server
from mailbot.mail.imap import Mailbox
from mailbot.mail.smtp import SmtpConnection
from mailbot.remotes import backups, site
from mailbot.render import diploma
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.store import backup


class Advice(str):
    """What a check says when it has not failed, but has found something worth mending."""


@dataclass
class Check:
    check: str
    ok: bool
    message: str
    warning: bool = False  # no failure, but worth mending


def _templates(robot: Robot) -> str:
    robot.templates.check()
    diploma.load_design(robot.folder)
    return "wording, templates and the diploma's design can be read"


def _database(robot: Robot) -> str:
    path = robot.settings.database
    backup.require_sound(robot.archive.connection.sqlite)
    fault = faults.full_disk(robot, Wording("en"), times.now())
    if fault:
        raise MailbotError(fault)
    if not path.exists():
        _require_writable(path.parent, "database")
        return f"{path} will be made when the robot first runs"
    with robot.archive.transaction():
        return f"{path} is sound, with {shutil.disk_usage(path.parent).free >> 20} MB free"


def _require_writable(folder: Path, key: str) -> None:
    existing = next(path for path in (folder, *folder.parents) if path.exists())
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise MailbotError(f"{key}: cannot write to {existing}. Create the folder for this user.")


def _clock(robot: Robot) -> str:
    if times.is_doubtful():
        raise MailbotError(Wording("en")("failing.clock_not_set"))
    return f"it is {times.now():%Y-%m-%d %H:%M} UTC by this machine"


def _calendar(robot: Robot) -> str:
    now = times.now()
    contests = robot.contests()
    for task in of_season.calendars(contests, now):
        if task.name not in robot.archive.dismissed():
            fixes = f"Run `{task.commands[0]}`, or `mailbot dismiss {task.name}` if the contest is over."
            raise MailbotError(f"{task.text(robot.templates.words['en'])} {fixes}")
    ahead = [round_.start for contest in contests for round_ in contest.rounds.values() if round_.deadline >= now]
    if not ahead:
        newest = max(contests, key=lambda contest: contest.rules.year)
        year = max(now.year, newest.rules.year + 1)
        raise MailbotError(f"No round is open or coming. Run `mailbot new-year {newest.id} {year}`.")
    return f"{len(ahead)} rounds are open or coming, until {max(ahead).date()}"


def _require_own(server: Server, table: str) -> None:
    if server.host.endswith(".example.org"):
        raise UsageError(f"{table}.host is still the example, {server.host}. Put in your provider's server.")


def _imap(robot: Robot) -> str:
    settings = robot.settings.imap
    _require_own(settings, "imap")
    if faults.starts_later(settings, times.now()):
        raise MailbotError(Wording("en")("failing.start_date", day=settings.start_date))
    with closing(Mailbox(settings, robot.settings.oauth)) as mailbox:
        folders = mailbox.folders()
        closed = {}
        for folder in folders:
            try:
                mailbox.open(folder)
            except ServerError as error:
                closed[folder] = error
    if closed:
        fix = "Remove the key to read all folders" if settings.folders else "If this lasts, list the others in that key"
        first_error = next(iter(closed.values()))
        raise MailbotError(f"imap.folders: the mailbox has no {', '.join(closed)} to read. {first_error} {fix}.")
    since = f"from {settings.start_date} on" if settings.start_date else "of any age (no start_date is set)"
    return f"logged in; reads mail {since} in {', '.join(folders)}"


def _smtp(robot: Robot) -> str:
    async def try_it() -> None:
        smtp = SmtpConnection(robot.settings.smtp, robot.settings.oauth, robot.settings.address)
        await smtp.connect()
        await smtp.close()

    _require_own(robot.settings.smtp, "smtp")
    asyncio.run(try_it())
    return "logged in" if robot.settings.smtp.username else "connected"


def _site(robot: Robot) -> str:
    folder = robot.settings.site.folder
    if folder is None:
        return "not kept by the robot (no site.folder is set)"
    _require_writable(folder, "site.folder")
    remote = site.remote_of(robot)
    if remote is None:
        return f"kept in {folder}"
    site.check(robot, remote)
    return f"kept in {folder} and copied to {remote.shown}, which takes files"


def _backup(robot: Robot) -> str:
    remote = backups.remote_of(robot)
    if remote is None:
        return "on this machine only, and lost if its card or disk dies (no backup.remote is set)"
    remote.try_it()
    backups.require_own(robot, remote)
    last = robot.archive.recall("backup_copied") or "none yet"
    return f"copied to {remote.shown}, which takes files; the last: {last}"


_UNPROTECTED = (
    "imap.trusted_server is not set, so any From is believed: whoever forges an entrant's address can replace or "
    "correct their log, and whoever gets hold of a member's mail can press its buttons."
)
_NOT_FOUND = (
    "The mail in the inbox does not show the value. Write to the robot from two addresses at other providers, and "
    "run `mailbot doctor` again. If it still finds none, this provider may not check senders."
)


def _trusted_server(robot: Robot) -> str:
    imap = robot.settings.imap
    try:
        _require_own(imap, "imap")
        heads = trusted_server.latest_mail(robot.settings)
    except EXPECTED:  # the check of IMAP has said why
        heads = []
    found = trusted_server.find(heads, imap.host)
    fix = f'By the mail in the inbox, this line belongs under [imap]: trusted_server = "{found}"'
    if not imap.trusted_server:
        return Advice(f"{_UNPROTECTED} {fix if found else _NOT_FOUND}")
    if found and found != imap.trusted_server.lower():
        return Advice(f"imap.trusted_server is {imap.trusted_server}, which is not the provider's name. {fix}")
    if heads and not trusted_server.is_named_in(heads, imap.trusted_server):
        return Advice(f"None of the latest mails was checked by {imap.trusted_server}. Check imap.trusted_server.")
    return f"forged senders are known by the Authentication-Results of {imap.trusted_server}"


_CHECKS: dict[str, Callable[[Robot], str]] = {
    "templates": _templates,
    "database": _database,
    "clock": _clock,
    "calendar": _calendar,
    "imap": _imap,
    "smtp": _smtp,
    "delivery": probe_mail.check,
    "site": _site,
    "backup": _backup,
    "trusted_server": _trusted_server,
}


def doctor(config: Path) -> Iterator[Check]:
    """Runs each check. An unreadable configuration raises UsageError, since nothing else can be tried then."""
    robot = Robot(config)
    yield Check("configuration", True, f"{robot.config} and its contests can be read")
    failed: set[str] = set()
    for name, check in _CHECKS.items():
        if name == "delivery" and failed & {"templates", "imap", "smtp"}:
            continue
        try:
            said = check(robot)
        except EXPECTED as error:
            failed.add(name)
            yield Check(name, False, explain(error))
        else:
            yield Check(name, True, str(said), warning=isinstance(said, Advice))
