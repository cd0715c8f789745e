"""What every use case works with: the settings, the contests, the archive and the outgoing mail."""

import hashlib
import logging
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path

from mailbot import settings as configuration
from mailbot import times
from mailbot.contest.edition import Contest
from mailbot.errors import UsageError
from mailbot.mail import outgoing
from mailbot.mail.incoming import Incoming
from mailbot.mail.outgoing import Outgoing
from mailbot.render.press import Press, Writer
from mailbot.store.archive import Archive
from mailbot.store.messages import Message
from mailbot.store.outbox import Mail, Priority

log = logging.getLogger(__name__)


class Desk:
    def __init__(self, config: Path) -> None:
        self.settings = configuration.load(config)
        self.config = config.absolute()
        self.folder = self.config.parent
        self._contests = configuration.load_contests(self.settings, config)
        self._loaded = self.files_version()

    @cached_property
    def archive(self) -> Archive:
        return Archive(self.settings.database)

    @cached_property
    def press(self) -> Press:
        return Press(self.settings, self.folder)

    def files_version(self) -> list[int]:
        paths = (self.config, *(path for contest in self._contests for path in contest.sources))
        return [path.stat().st_mtime_ns if path.exists() else 0 for path in paths]

    def refresh(self) -> None:
        """Take up edited contest files and a changed list of them. A faulty edit leaves the old rules in force."""
        if self.files_version() == self._loaded:
            return
        try:
            self._contests = configuration.load_contests(configuration.load(self.config), self.config)
            log.info("Contests read again: %s", ", ".join(contest.id for contest in self._contests))
        except UsageError as error:
            log.error("Keeping the contests as they were: %s", error)
        self._loaded = self.files_version()

    def contests(self) -> list[Contest]:
        """With the deadlines that the committee has extended."""
        deadlines: dict[str | None, dict[str, datetime]] = {}
        for decision in self.archive.decisions.in_force(kind="extend"):
            deadlines.setdefault(decision.contest, {})[decision.round or ""] = times.from_iso(decision.value["to"])
        return [c.extended(deadlines[c.id]) if c.id in deadlines else c for c in self._contests]

    def contest(self, name: str) -> Contest:
        contests = {contest.id: contest for contest in self.contests()}
        if found := contests.get(Path(name.lower()).name.removesuffix(".toml")):
            return found
        raise UsageError(f"{name} is not in `contests` in {self.config}. Use {', '.join(contests)}, or add it there.")

    def post(self, key: str, recipient: str, mail: Outgoing, priority: Priority = Priority.BULK) -> bool:
        """Queue a mail, unless one with this key has been queued before."""
        with self.archive.transaction():
            if self.archive.outbox.find(key=key):
                return False
            self.archive.outbox.add(*self._compose(key, recipient, mail, priority, None))
            return True

    def answer(self, message: Message, incoming: Incoming, mail: Outgoing) -> bool:
        """Queue the reply to a message. Past the sender's daily cap it is kept, but not sent."""
        key, outbox = f"reply:{message.digest}", self.archive.outbox
        if outbox.find(key=key):
            return False
        thread = [*incoming.references, incoming.message_id] if incoming.message_id else []
        reply, raw = self._compose(key, incoming.sender, mail, Priority.RECEIPT, thread)
        reply.answers = message.id
        if outbox.answers_since(incoming.sender, times.now() - timedelta(days=1)) >= self.settings.replies_per_sender:
            reply.state, reply.error = "capped", "over replies_per_sender"
        outbox.add(reply, raw)
        return reply.state == "queued"

    def tell_committee(self, key: str, write: Writer) -> int:
        mail = self.press.mail(write, [self.settings.language], to_entrant=False)
        return sum(self.post(f"{key}:{member}", member, mail, Priority.COMMITTEE) for member in self.settings.committee)

    def _compose(
        self, key: str, recipient: str, mail: Outgoing, priority: Priority, thread: Sequence[str] | None
    ) -> tuple[Mail, bytes]:
        # The Message-ID follows from the key, so a mail made again after a restore is known as a repeat.
        unique = hashlib.sha256(f"{self.archive.recall('secret')} {key}".encode()).hexdigest()[:32]
        address, now = self.settings.address, times.now()
        message_id = f"<{unique}@{address.partition('@')[2]}>"
        raw = outgoing.compose(mail, (self.settings.name, address), recipient, message_id, now, thread)
        return Mail(key, recipient, mail.subject, message_id, priority, times.iso(now), times.iso(now)), raw
