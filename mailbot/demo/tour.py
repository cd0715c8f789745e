"""The demo: two rounds dated from today, taken from mail to site by the real commands."""

import email
import html
import random
import re
import smtplib
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from email.message import EmailMessage
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl

from mailbot import files, times
from mailbot.contest.editions import catalogue
from mailbot.contest.judging import name_rules
from mailbot.demo import contests, generator, playground, season, servers
from mailbot.demo.generator import Station
from mailbot.errors import MailbotError
from mailbot.intake import previews
from mailbot.robot import Robot
from mailbot.season import new_year
from mailbot.text import printable

_ROBOT, _COMMITTEE, _YOU = "robot@example.org", "committee@example.org", "you@example.org"
_STATIONS = (
    ("IK3ZZZ", "JN55VI", 100, "W01"),
    ("IZ4ZZY", "JN54QL", 50, "E18"),
    ("IW4ZZX", "JN54AU", 300, "E18"),
    ("IK2ZZW", "JN45OL", 80, "L01"),
    ("I1ZZV", "JN35UB", 500, "P01"),
    ("IK5ZZU", "JN53PS", 25, "F01"),
    ("IZ6ZZT", "JN63SO", 100, "M01"),
    ("IW0ZZS", "JN61GV", 400, "R01"),
    ("IK7ZZR", "JN81KC", 90, "J01"),
    ("S59ZZQ", "JN76GB", 200, ""),
    ("9A9ZZP", "JN75XT", 100, ""),
    ("OE9ZZO", "JN47VM", 150, ""),
    ("IV3ZZN", "JN66OB", 10, "V01"),
)
_CONFIG = """\
address = "{robot}"
committee = ["{committee}"]
contests = {contests}
name = "Demo robot"

[imap]
host = "{host}"
port = {imap}
security = "none"
username = "{user}"
password_file = "password"
poll_seconds = 1

[smtp]
host = "{host}"
port = {smtp}
security = "none"
max_per_hour = 10000
"""


def _shorten_locators(station: Station) -> None:
    station.locator = station.locator[:4]
    station.contacts[3].locator = station.contacts[3].locator[:4]


class _OwnLog(NamedTuple):
    """A visitor's file, as it was mailed."""

    name: str
    message_id: str
    contest: str  # empty where it fits no round


class _Tour:
    def __init__(self, folder: Path, imap_port: int, post: servers.SmtpServer, echo: Callable[[str], None]) -> None:
        self._folder = folder
        self._imap_port = imap_port
        self._post = post
        self._echo = echo
        self._contest = contests.this_year(folder, times.now().date())
        self._closed, self._open, _ = self._contest.rounds.values()
        self._command = (sys.executable, "-P", "-m", "mailbot", "--config", str(folder / "mailbot.toml"))

    def _heading(self, text: str) -> None:
        self._echo(f"\n{'=' * 78}\n{text}\n{'=' * 78}")

    def _mailbot(self, *arguments: str) -> None:
        self._echo(f"$ mailbot {' '.join(arguments)}")
        done = subprocess.run([*self._command, *arguments], cwd=self._folder, capture_output=True, errors="replace")
        self._echo(done.stdout + done.stderr)
        if done.returncode:
            raise MailbotError(f"The demo stopped at `mailbot {arguments[0]}`.")

    def _show_mail(self, recipient: str, count: int = 1, subject: str = "", answers: str = "") -> EmailMessage:
        """Wait for the `count`th mail to an address, and show it. `answers` is the Message-ID that it must reply to."""

        def arrived() -> list[EmailMessage]:
            mails = (mail for mail in self._post.kept if mail["To"] == recipient and subject in mail["Subject"])
            return [mail for mail in mails if answers in mail.get("In-Reply-To", "")]

        servers.wait_for(lambda: len(arrived()) >= count, f"mail to {recipient}; see {self._folder / 'robot.log'}")
        mail = arrived()[count - 1]
        name = f"{recipient.partition('@')[0]}-{self._post.kept.index(mail) + 1}.eml"
        files.write_whole(self._folder / "mail" / name, mail.as_bytes())
        self._echo(servers.shown(mail))
        return mail

    def _post_mail(self, sender: str, raw: bytes) -> None:
        with smtplib.SMTP(servers.HOST, self._post.port, "example.org") as smtp:
            smtp.sendmail(sender, [_ROBOT], raw)

    def _tap(self, mail: EmailMessage, command: str) -> None:
        """Send what a phone would for the button that gives this command."""
        page = mail.get_body(("html",))
        links = re.findall(r'href="mailto:[^?"]*\?([^"]*)"', page.get_content() if page else "")
        buttons = (dict(parse_qsl(html.unescape(link))) for link in links)
        button = next((one for one in buttons if one["subject"].startswith(command)), None)
        if button is None:
            raise MailbotError(f"The demo stopped: the committee's mail has no button for `{command}`.")
        self._echo(f"The button sends a mail with the subject: {button['subject']}\n")
        self._post_mail(_COMMITTEE, generator.note(_COMMITTEE, _ROBOT, button["subject"], button.get("body", "")))

    def _logs(self, round_id: str) -> list[Station]:
        stations, round_ = [Station(*facts) for facts in _STATIONS], self._contest.rounds[round_id]
        generator.work_each_other(stations, len(stations), round_.start, 235, random.Random(round_.band))
        return stations

    def _edi(self, station: Station, round_id: str) -> tuple[str, bytes]:
        """The station's category and its EDI log."""
        round_ = self._contest.rounds[round_id]
        return season.category(self._contest, round_, station), season.edi(self._contest, round_, station)

    def _mail(self, station: Station, round_id: str) -> bytes:
        category, log = self._edi(station, round_id)
        return generator.mail(station.address, _ROBOT, f"{category} {station.call}", f"{station.call}.edi", log)

    def _send(self, title: str, station: Station, round_id: str, count: int) -> None:
        self._heading(title)
        self._post_mail(station.address, self._mail(station, round_id))
        self._show_mail(station.address, count)

    def _deliver_own_log(self, path: Path) -> _OwnLog:
        """Delivers a visitor's file as if mailed at the end of its round.

        One that fits no round gets the subject "Log".
        """
        judged = next(previews.check(path, catalogue.shipped(), carry_forward=True))
        contest, round_ = judged.contest, judged.round
        subject, arrival = "Log", None
        if contest and round_:
            arrival = min(round_.end, times.now())
            naming = contest.rules.naming
            subject = name_rules.expected(naming.subject, judged) if naming else judged.station
            if contest.id not in catalogue.shipped_ids():
                parent = catalogue.load(str(contest.sources[0]), self._folder)
                new_year.write_year(self._folder, parent, contest.rules.year)
        name = printable(path.name)
        raw = generator.mail(_YOU, _ROBOT, printable(subject), name, files.read(path))
        servers.deliver(self._imap_port, raw, arrival)
        message_id = email.message_from_bytes(raw)["Message-ID"].strip()
        return _OwnLog(name, message_id, contest.id if contest and round_ else "")

    def _configure(self, names: list[str]) -> None:
        values = {"robot": _ROBOT, "committee": _COMMITTEE, "host": servers.HOST, "user": servers.USER}
        config = _CONFIG.format(contests=names, imap=self._imap_port, smtp=self._post.port, **values)
        files.write_whole(self._folder / "mailbot.toml", config.encode())

    def _history(self, names: list[str]) -> None:
        contest = contests.past_season(self._folder, names, self._contest.rules.year)
        chance = random.Random(0)
        self._echo(f"Entering a made-up season of {contest.rules.year}, so that the site has a past.")
        self._configure([*names, contest.id])
        operators = season.operators(20, chance, (Station(*facts) for facts in _STATIONS[:10]))
        for visitor in operators[10:]:
            visitor.sends_logs = False
        robot = Robot(self._folder / "mailbot.toml")
        with closing(robot.archive):
            for round_ in contest.rounds.values():
                season.enter(robot, contest, round_, season.logs(contest, round_, operators, chance))

    def run(self, paths: Sequence[Path]) -> None:
        *in_time, late, _, _ = last_week = self._logs(self._closed.id)
        checked = in_time[-1]
        checked.contacts[2].locator = checked.contacts[2].locator[:5] + "A"
        checked.contacts[5].call = checked.contacts[5].call[:-1] + "A"
        for station in in_time:
            servers.deliver(
                self._imap_port, self._mail(station, self._closed.id), self._closed.end + timedelta(hours=1)
            )
        own_logs = [self._deliver_own_log(path) for path in paths]
        names = ["demo", *dict.fromkeys(log.contest for log in own_logs if log.contest)]
        if own_logs and names == ["demo"]:  # so that the receipt can name the nearest real round
            names += catalogue.shipped_ids()
        self._configure(names)
        files.write_whole(self._folder / "password", servers.PASSWORD.encode(), 0o600)
        self._echo(f"IMAP and SMTP servers are running on {servers.HOST}. Starting `mailbot run`.")
        self._echo(
            f"Its mailbox holds {len(in_time)} logs of last week's round, from {len(last_week)} made-up stations."
        )
        with (self._folder / "robot.log").open("wb") as journal, servers.running(*self._command, "run", stderr=journal):
            self._entrants(late)
            self._committee(checked)
            for log in own_logs:
                self._heading(f"Your log {log.name}, as if mailed at the end of its round")
                self._show_mail(_YOU, answers=log.message_id)
        self._heading("The site")
        self._history(names)
        self._mailbot("publish", "site")
        self._echo(f"Open {(self._folder / 'site' / 'index.en.html').as_uri()}")
        self._echo(f"The mails above, with their maps, are in {self._folder / 'mail'}")

    def _entrants(self, late: Station) -> None:
        yesterday = self._logs(self._open.id)
        good, faulty = yesterday[0], yesterday[-2]
        good.contacts.append(replace(good.contacts[0], time=good.contacts[-1].time))
        good.claimed = 6690
        self._send("A good log. Italian stations are answered in Italian.", good, self._open.id, 2)
        _shorten_locators(faulty)
        self._send("A faulty log", faulty, self._open.id, 1)
        self._send("A late log, for last week's round", late, self._closed.id, 1)

    def _committee(self, checked: Station) -> None:
        self._heading("The committee")
        self._mailbot("rescore", "demo", self._closed.id)
        self._mailbot("results", "demo", self._closed.id)
        self._heading("From a phone, a member mails the subject `summary`")
        self._post_mail(_COMMITTEE, generator.note(_COMMITTEE, _ROBOT, "summary"))
        summary = self._show_mail(_COMMITTEE, 1, "summary")
        self._heading("One tap admits the late log")
        self._tap(summary, "decide admit")
        self._show_mail(_COMMITTEE, 1, "decide admit")
        self._heading("The release")
        self._mailbot("release", "demo", self._closed.id)
        self._heading("One of the check reports")
        self._show_mail(checked.address, 2)

    def serve(self) -> None:
        self._heading("The upload page")
        entered, good, faulty, in_adif, *_ = self._logs(self._open.id)
        _shorten_locators(faulty)
        logs = {"good.edi": good, "faulty.edi": faulty, "entered-by-mail.edi": entered}
        samples = {name: self._edi(station, self._open.id)[1] for name, station in logs.items()}
        for name, data in (samples | {f"station-in-{in_adif.locator}.adi": generator.adif(in_adif, "2m")}).items():
            files.write_whole(self._folder / "try" / name, data)
        playground.keep_serving(self._folder, self._command, self._post, self._echo)


def run(folder: Path, paths: Sequence[Path], echo: Callable[[str], None], *, serve: bool = False) -> None:
    with servers.imap_server() as imap_port, servers.SmtpServer(_ROBOT, imap_port) as post:
        tour = _Tour(folder, imap_port, post, echo)
        tour.run(paths)
        if serve:
            tour.serve()
