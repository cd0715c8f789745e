"""`Robot` holds what every command and task needs: the settings, the contests, the archive and the outgoing mail."""

import hashlib
import logging
import secrets
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from mailbot import settings as configuration
from mailbot import times
from mailbot.action_errors import ActionUsageError
from mailbot.contest.decisions import rescheduled
from mailbot.contest.editions.edition import Contest
from mailbot.errors import UsageError
from mailbot.mail import outgoing
from mailbot.mail.outgoing import Outgoing
from mailbot.quota import Quota
from mailbot.render.templates import Templates, Writer
from mailbot.store.archive import Archive
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Mail, Priority
from mailbot.store.traces import InUse

log = logging.getLogger(__name__)


class Robot:
    def __init__(self, config: Path, *, needs_contests: bool = True) -> None:
        """With `needs_contests=False` the contest files are read on first use, so a faulty one does not stop other
        work.
        """
        self.settings = configuration.load(config)
        self.config = config.absolute()
        self.folder = self.config.parent
        self.contests_fault = ""  # the error in an edited file, while the earlier contests stay in use
        self._loaded: list[int] = []
        if needs_contests:
            self.load_contests()

    def load_contests(self) -> None:
        self._contests = configuration.load_contests(self.settings, self.config)
        self._loaded = self.files_version()

    @cached_property
    def _contests(self) -> list[Contest]:
        return configuration.load_contests(self.settings, self.config)

    @cached_property
    def archive(self) -> Archive:
        return Archive(self.settings.database, InUse(self.settings.database, self.folder, self.config))

    @cached_property
    def templates(self) -> Templates:
        try:
            contests = self._contests
        except UsageError:  # the alarm about a faulty contest file must still be written
            contests = []
        return Templates(self.settings, self.folder, contests)

    @cached_property
    def quota(self) -> Quota:
        return Quota(self.settings, self.archive, self.contests)

    def files_version(self) -> list[int]:
        paths = (self.config, *(path for contest in self._contests for path in contest.sources))
        return [path.stat().st_mtime_ns if path.exists() else 0 for path in paths]

    def refresh(self) -> None:
        """Reads the contest files, their list and the committee again if a file has changed.

        A faulty edit is ignored.
        """
        if self.files_version() == self._loaded and not self.contests_fault:
            return
        try:
            edited = configuration.load(self.config)
            self._contests = configuration.load_contests(edited, self.config)
            self.use_committee(edited.committee)
            log.info("Contests read again: %s", ", ".join(contest.id for contest in self._contests))
            self.contests_fault = ""
        except UsageError as error:
            if str(error) != self.contests_fault:
                log.error("Keeping the contests as they were: %s", error)
            self.contests_fault = str(error)
        self._loaded = self.files_version()

    def use_committee(self, members: Sequence[str]) -> None:
        if tuple(members) != self.settings.committee:
            self.settings = self.settings.model_copy(update={"committee": tuple(members)})
            self.quota = Quota(self.settings, self.archive, self.contests)

    def contests(self) -> list[Contest]:
        """The contests, with the committee's changes to their calendars."""
        decisions = self.archive.decisions.about_calendars()
        return [rescheduled(contest, decisions) for contest in self._contests]

    def contest(self, name: str) -> Contest:
        contests = {contest.id: contest for contest in self.contests()}
        contest_id = Path(name.lower()).name.removesuffix(".toml")
        if contest_id in contests:
            return contests[contest_id]
        raise ActionUsageError("no_contest", name=name, config=self.config, contests=", ".join(contests))

    def post(
        self,
        key: str,
        recipient: str,
        mail: Outgoing,
        priority: Priority = Priority.BULK,
        *,
        answers: Message | None = None,
        thread: Sequence[str] | None = None,
    ) -> bool:
        """Queues a mail, unless one with this key has been queued before. Returns whether it will go out.

        Give the priority RECEIPT to any mail that an outsider can cause, so that the quota applies. A mail over the
        quota is stored and listed for the committee, but not sent.
        """
        outbox = self.archive.outbox
        now = times.now()
        with self.archive.transaction():
            if outbox.find(key=key):
                return False
            # The Message-ID is made from the key, so a mail that is written again after a restore is seen as a repeat.
            unique = hashlib.sha256(f"{self.archive.recall('secret')} {key}".encode()).hexdigest()[:32]
            refusal = self.quota.refusal(recipient, priority)
            queued = Mail(
                key,
                recipient,
                mail.subject,
                self._message_id(unique),
                self.quota.place(recipient, priority),
                queued=times.iso(now),
                next_try=times.iso(now),
                answers=answers.id if answers else None,
                state="capped" if refusal else "queued",
                error=refusal,
                cause=self.quota.cause,
            )
            sender = (self.settings.name, self.settings.address)
            outbox.add(queued, outgoing.compose(mail, sender, recipient, queued.message_id, now, thread))
        return not refusal

    def unqueued(self, mail: Outgoing, recipient: str, message_id: str = "") -> bytes:
        """Composes a mail that the caller sends itself. It bypasses the outbox and needs no database."""
        sender = (self.settings.name, self.settings.address)
        message_id = message_id or self._message_id(secrets.token_hex(16))
        return outgoing.compose(mail, sender, recipient, message_id, times.now(), None)

    def _message_id(self, unique: str) -> str:
        domain = self.settings.address.partition("@")[2]
        return f"<{unique}@{domain}>"

    def is_capped(self, recipient: str) -> bool:
        """Whether the quota would stop an answer to this address now."""
        return bool(self.quota.refusal(recipient))

    def tell_committee(self, key: str, write: Writer) -> int:
        """Queues the same mail for every member. It cannot have buttons, since each member's buttons differ."""
        mail = self.templates.mail(write, [self.settings.language], to_entrant=False)
        return sum(self.post(f"{key}:{member}", member, mail, Priority.COMMITTEE) for member in self.settings.committee)
