"""One message, with the facts that the rules ask about. Each fact is worked out when first asked for."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from mailbot import times
from mailbot.contest.judging.arrival import Arrival, Voucher
from mailbot.inbox import intents
from mailbot.intake import attachments, versions
from mailbot.intake.attachments import Extract
from mailbot.logs.reader import LogFile
from mailbot.mail import authorship, dmarc, headers, incoming, own_words, sender_kind
from mailbot.mail.authorship import Author
from mailbot.mail.limits import LimitError
from mailbot.mail.outgoing import Outgoing
from mailbot.render.templates import Writer
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Mail, Priority

_VOUCHERS: dict[dmarc.Verdict, Voucher] = {"unchecked": "sender", "pass": "sender", "fail": "nobody"}


class Case:
    def __init__(self, robot: Robot, message: Message, room: int | None = None) -> None:
        self.robot, self.archive, self.message = robot, robot.archive, message
        self.contests, self.now, self.address = robot.contests(), times.now(), robot.settings.address
        self.mail = incoming.read(self.raw, oversize=message.oversize, room=room)
        self.found, self.over_limit = Extract(), self.mail.over_limit
        try:
            self.found = attachments.logs_in(self.mail.contents, self.address, is_reply=self.mail.is_reply)
        except LimitError as error:
            self.over_limit = error

    @property
    def raw(self) -> bytes:
        """Not kept, since it may be large."""
        return self.archive.messages.raw(self.message.id)

    @cached_property
    def origin(self) -> sender_kind.Origin:
        return sender_kind.origin(self.mail, self.address, has_payload=self.found.is_readable)

    @cached_property
    def author(self) -> Author:
        """A member of the committee is answered at the address in the configuration, whatever Reply-To says."""
        author, sender = authorship.author(self.mail, self.address), headers.address(self.mail.head, "from")
        is_own_mail = sender in self.robot.settings.members and not authorship.is_rewritten(self.mail.head)
        return Author(sender) if author.relay and is_own_mail else author

    @property
    def is_from_committee(self) -> bool:
        return not self.author.relay and self.author.address in self.robot.settings.members

    @cached_property
    def dmarc(self) -> dmarc.Verdict:
        return dmarc.verdict(self.mail.head, self.robot.settings.imap.trusted_server)

    @property
    def is_vouched_for(self) -> bool:
        """Whether From is believed. If not, nothing is replaced, corrected or decided without a return mail."""
        return self.dmarc in dmarc.BELIEVED

    @property
    def is_forged(self) -> bool:
        return self.dmarc == "fail"

    @property
    def is_answerable(self) -> bool:
        return bool(self.author.address) and not self.is_forged and self.origin not in sender_kind.UNANSWERABLE

    @property
    def is_in_inbox(self) -> bool:
        return self.message.source == "inbox"

    @property
    def _names(self) -> list[str]:
        return [contest.rules.name for contest in self.contests]

    @cached_property
    def is_meant_as_log(self) -> bool:
        return intents.is_submission(self.mail, self.found.others, self._names)

    @cached_property
    def own_logs(self) -> list[StoredLog]:
        arrival = self.arrival
        logs = self.archive.logs.where(sender=arrival.sender) if arrival.sender else []
        return [log for log in logs if arrival.speaks_for(log.arrival)]

    @cached_property
    def answered(self) -> Mail | None:
        """The mail of ours that it replies to. Some programs keep only the subject."""
        outbox, mail = self.archive.outbox, self.mail
        by_id = (ours for message_id in mail.thread[:20] for ours in outbox.find(message_id=message_id))
        by_subject = outbox.find(recipient=self.author.address, subject=mail.topic) if mail.is_reply else []
        return next(by_id, by_subject[-1] if by_subject else None)

    @cached_property
    def own_words(self) -> str:
        """With those below an unmarked quotation of our mail, which we know the end of."""
        ending = " ".join(self._answered_text.split()[-8:])
        return own_words.read(self.mail.body, self.mail.author_name, ending).typed

    @cached_property
    def _answered_text(self) -> str:
        ours = incoming.read(self.archive.outbox.raw(self.answered.id)) if self.answered else None
        return f"{ours.subject}\n{ours.body}" if ours else ""

    @property
    def added_words(self) -> list[str]:
        """All that the mail it answers does not have, wherever the sender or a program has put them."""
        theirs, ours = (Counter(re.findall(r"\w+", text.lower())) for text in (self.mail.body, self._answered_text))
        return list((theirs - ours).elements())

    @property
    def concerns_us(self) -> bool:
        """Whether something besides its folder and headers says that a person meant it for this contest."""
        found = self.found
        has_attempt = found.logs or found.quoted or self.over_limit or intents.names_a_station(self.mail)
        has_attempt = has_attempt or (found.others and intents.names_a_round(self.mail, self._names))
        return bool(has_attempt or self.answered or self.token or self.is_from_committee or self.own_logs)

    @cached_property
    def token(self) -> str | None:
        return intents.token(self.mail) if self.is_answerable else None

    @cached_property
    def arrival(self) -> Arrival:
        author, is_proven_member = self.author, self.is_from_committee and self.dmarc == "pass"
        voucher: Voucher = "committee" if is_proven_member else _VOUCHERS.get(self.dmarc, "forwarder")
        who = (author.shown, author.address, voucher, author.relay if author.address else "")
        return Arrival("mail", times.from_iso(self.message.received), self.mail.subjects, *who)

    def choose(self, files: Sequence[LogFile]) -> versions.Choice:
        return versions.choose(replace(self.found, logs=list(files)), self.arrival, self.contests)

    @cached_property
    def choice(self) -> versions.Choice:
        """Its logs, judged."""
        return self.choose(self.found.logs)

    def answer(self, write: Writer) -> None:
        """In the language of the sender's latest log, or of the call in the subject."""
        calls = [log.call for log in self.own_logs if log.call] or intents.calls_named(self.mail)
        self.reply(self.robot.templates.mail(write, self.robot.templates.languages_for(*calls[-1:])))

    def reply(self, mail: Outgoing, priority: Priority = Priority.RECEIPT) -> bool:
        """Returns whether it will go out."""
        thread = [*self.mail.references, self.mail.message_id] if self.mail.message_id else []
        key = f"reply:{self.message.digest}"
        return self.robot.post(key, self.author.address, mail, priority, answers=self.message, thread=thread)
