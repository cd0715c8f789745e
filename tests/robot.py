"""A robot's folder, driven as its manager and its entrants would drive it."""

import email
import email.policy
import json
import subprocess
import sys
from contextlib import closing, contextmanager

from click.testing import CliRunner

from mailbot import times
from mailbot.cli import main
from mailbot.daemon import chores
from mailbot.daemon.message_queue import MessageQueue
from mailbot.demo.servers import HOST, PASSWORD, USER, running, wait_for
from mailbot.robot import Robot as Opened
from mailbot.store.tables.outbox import Sent
from tests.making import COMMITTEE, ROBOT, ROUND


def command(*arguments, code=0, typed=None):
    """Runs in this process, so that the tests' clock holds."""
    done = CliRunner().invoke(main, list(map(str, arguments)), input=typed, catch_exceptions=False)
    assert code is None or done.exit_code == code, done.output
    return done


class Robot:
    def __init__(self, folder):
        self.folder, self.config = folder, folder / "mailbot.toml"
        self.program = [sys.executable, "-m", "mailbot", "--config", str(self.config)]
        self._files = 0
        self.write("password", PASSWORD)
        self.configure()

    def configure(self, *contests, imap=(), smtp=(), **keys):
        """A value of None takes a key away."""
        server = {"host": HOST, "port": 1, "security": "none"}
        keys = {"address": ROBOT, "committee": [COMMITTEE], "contests": contests or ROUND[:1]} | keys
        keys["imap"] = server | {"username": USER, "password_file": "password"} | dict(imap)
        keys["smtp"] = server | {"max_per_hour": 10**6, "max_per_day": 10**6} | dict(smtp)
        flat = {k: v for k, v in keys.items() if not isinstance(v, dict)}
        flat |= {f"{t}.{k}": v for t, table in keys.items() if isinstance(table, dict) for k, v in table.items()}
        self.write("mailbot.toml", "".join(f"{k} = {json.dumps(v)}\n" for k, v in flat.items() if v is not None))
        return self

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def __call__(self, *arguments, **options):
        return command("--config", self.config, *arguments, **options)

    def json(self, *arguments, code=0):
        return json.loads(self(*arguments, "--format", "json", code=code).stdout)

    def submit(self, *logs, received="2025-03-05T09:00", code=0):
        paths = [self.write(f"in/{self._files + n}.log", log) for n, log in enumerate(logs)]
        self._files += len(logs)
        return self.json("submit", *paths, "--received", received, code=code)

    def decide(self, *arguments, **options):
        return self("decide", *arguments, "--why", "as the rules say", "--who", "manager", **options)

    def results(self, *round_):
        return {row["call"]: row for row in self.json("results", *(round_ or ROUND))}

    def totals(self, *round_):
        return {call: row["total"] for call, row in self.results(*round_).items()}

    def statuses(self):
        return [log["status"] for log in sorted(self.json("logs"), key=lambda log: log["receipt"])]

    def tasks(self):
        return {task["name"]: task for task in self.json("summary")["attention"]}

    @contextmanager
    def opened(self):
        opened = Opened(self.config)
        with closing(opened.archive):
            yield opened

    def receive(self, *mails, arrival=None, source="inbox"):
        """As if fetched from the mailbox. Returns the mail that has been queued since the last look."""
        with self.opened() as opened:
            for raw in mails:
                opened.archive.messages.add(raw, arrival or times.now(), source)
            queue = MessageQueue(opened)
            while queue.handle_next():
                pass
        return self.new_mail()

    def do_chores(self):
        """As the daemon does after a poll."""
        with self.opened() as opened:
            opened.archive.remember("polled", times.iso(times.now()))
            chores.do(opened)
            assert not chores.are_due(opened)
        return self.new_mail()

    def new_mail(self):
        with self.opened() as opened:
            outbox = opened.archive.outbox
            fresh = outbox.find(state="queued")
            for mail in fresh:
                outbox.mark_sent(Sent.now(mail))
            return [email.message_from_bytes(outbox.raw(mail.id), policy=email.policy.default) for mail in fresh]

    def process(self, *arguments, code=0, **options):
        done = subprocess.run([*self.program, *map(str, arguments)], capture_output=True, text=True, **options)
        assert done.returncode == code, done.stderr
        return done

    @contextmanager
    def daemon(self, **options):
        journal = self.write("journal", "")
        with journal.open("ab") as log, running(*self.program, "run", stderr=log, **options) as process:
            self.wait_for_journal("Started")
            yield process

    def journal(self):
        return (self.folder / "journal").read_text()

    def wait_for_journal(self, text):
        wait_for(lambda: text in self.journal(), f"{text!r} in the journal")
