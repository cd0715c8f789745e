"""One message, with the facts that the rules ask about. Each fact is worked out when first asked for."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from mailbot import times, tokens
from mailbot.contest.judging.arrival import Arrival, Voucher
from mailbot.inbox import topic
from mailbot.intake import attachments, versions
from mailbot.intake.attachments import Extract
from mailbot.logs.reader import LogFile
from mailbot.mail import authorship, dmarc, headers, incoming, own_words, sender_kind
from mailbot.mail.authorship import Author
from mailbot.mail.limits import LimitError
from mailbot.mail.outgoing import Outgoing
from mailbot.mail.own_words import OwnWords
from mailbot.radio import callsign
from mailbot.render.templates import Writer
from mailbot.robot import Robot
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import Message
from mailbot.store.tables.outbox import Mail, Priority
from mailbot.store.tables.pending_corrections import Pending

# Our own mails hold sample corrections, below one of these sentences. A reply is not read past such a sentence, so a
# quotation that has no marks is never taken for a correction.
_OUR_OPENINGS = (
    *(f"receipt.{name}" for name in ("accepted", "refused", "late", "held", "replaced", "incomplete")),
    "receipt.why_no_calendar",
    *(f"mend.{name}" for name in ("offer", "ask", "unclear", "unchanged")),
    "notice.not_mended",
)
_MOST_IN_THREAD = 20


class Case:
    def __init__(self, robot: Robot, message: Message, room: int | None = None) -> None:
        self.robot = robot
        self.archive = robot.archive
        self.message = message
        self.contests = robot.contests()
        self.now = times.now()
        self.address = robot.settings.address
        self.mail = incoming.read(self.raw, oversize=message.oversize, room=room)
        self.found = Extract()
        self.over_limit = self.mail.over_limit
        try:
            self.found = attachments.logs_in(
                self.mail.contents, self.address, subject=self.mail.subject, is_reply=self.mail.is_reply, room=room
            )
        except LimitError as error:
            self.over_limit = error

    @property
    def raw(self) -> bytes:
        """The message's bytes. They are read anew each time, since they may be large."""
        return self.archive.messages.raw(self.message.id)

    @cached_property
    def origin(self) -> sender_kind.Origin:
        return sender_kind.origin(self.mail, self.address, has_payload=self.found.is_readable)

    @cached_property
    def author(self) -> Author:
        """A member of the committee is answered at the address in the configuration, whatever Reply-To says."""
        author = authorship.author(self.mail, self.address)
        sender = headers.address(self.mail.head, "from")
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
        """Whether its author is believed. If not, nothing is replaced, corrected or decided without a return mail.

        A pass is for the address in From, and says nothing of an author whom a relay names.
        """
        return self.dmarc in dmarc.BELIEVED and not (self.author.relay and self.dmarc == "pass")

    @property
    def is_forged(self) -> bool:
        return self.dmarc == "fail"

    @property
    def is_from_a_person(self) -> bool:
        return bool(self.author.address) and self.origin not in sender_kind.UNANSWERABLE

    @property
    def is_answerable(self) -> bool:
        return self.is_from_a_person and not self.is_forged

    @property
    def is_in_inbox(self) -> bool:
        return self.message.source == "inbox"

    @property
    def contest_names(self) -> list[str]:
        return [contest.rules.name for contest in self.contests]

    @cached_property
    def is_meant_as_log(self) -> bool:
        return topic.is_submission(self.mail, self.found.others, self.contest_names)

    @cached_property
    def own_logs(self) -> list[StoredLog]:
        arrival = self.arrival
        logs = self.archive.logs.where(sender=arrival.sender) if arrival.sender else []
        return [log for log in logs if arrival.speaks_for(log.arrival)]

    def earlier_messages(self, span: timedelta) -> list[Message]:
        """The same sender's messages, starting this long before this one arrived."""
        since = times.iso(times.from_iso(self.message.received) - span)
        return [one for one in self.archive.messages.since(since) if one.sender == self.author.shown]

    @cached_property
    def answered(self) -> Mail | None:
        """The mail of ours that this one replies to. If the reply has lost its references, it is found by subject."""
        outbox, mail = self.archive.outbox, self.mail
        for message_id in mail.thread[:_MOST_IN_THREAD]:
            for ours in outbox.find(message_id=message_id):
                return ours
        by_subject = outbox.find(recipient=self.author.address, subject=mail.topic) if mail.is_reply else []
        return by_subject[-1] if by_subject else None

    @cached_property
    def words(self) -> OwnWords:
        """What the author typed. The ending of our own mail helps to find where a quotation of it stops."""
        ending = " ".join(self._answered_text.split()[-8:])
        words = own_words.read(self.mail.body, self.mail.author_name, ending)
        is_reply = self.mail.is_reply or self.answered is not None
        return words._replace(typed=self._above_our_words(words.typed)) if is_reply else words

    def _above_our_words(self, text: str) -> str:
        for wording in self.robot.templates.words.values():
            for key in _OUR_OPENINGS:
                opening = wording.sentences[key].partition("{")[0][:40]
                text = text.partition(opening)[0] if opening else text
        return text.strip()

    @property
    def own_words(self) -> str:
        return self.words.typed

    @cached_property
    def _answered_text(self) -> str:
        ours = incoming.read(self.archive.outbox.raw(self.answered.id)) if self.answered else None
        return "\n".join([ours.subject, *ours.contents.texts[:1]]) if ours else ""

    @property
    def added_words(self) -> list[str]:
        """The words that are not in the mail that it answers, wherever the sender or a program has put them."""
        theirs = Counter(re.findall(r"\w+", self.mail.body.lower()))
        ours = Counter(re.findall(r"\w+", self._answered_text.lower()))
        return list((theirs - ours).elements())

    @property
    def concerns_us(self) -> bool:
        """Whether something besides its folder and headers says that a person meant it for this contest."""
        found = self.found
        has_attempt = found.logs or found.quoted or self.over_limit or topic.names_a_station(self.mail)
        has_file_for_a_round = found.others and topic.names_a_round(self.mail, self.contest_names)
        is_known = self.answered or self.token or self.is_from_committee or self.own_logs
        return bool(has_attempt or has_file_for_a_round or is_known)

    @cached_property
    def token(self) -> str | None:
        """The secret from a question of ours, which shows that the sender has read it."""
        return tokens.find(f"{self.mail.subject}\n{self.mail.body}") if self.is_from_a_person else None

    @cached_property
    def pending(self) -> Pending | None:
        """The correction that we asked about in the mail that it answers."""
        token = self.token or (tokens.find(self.answered.subject) if self.answered else None)
        return self.archive.pending_corrections.with_token(token) if token else None

    @property
    def _voucher(self) -> Voucher:
        if self.is_from_committee and self.dmarc == "pass":
            return "committee"
        if self.is_vouched_for:
            return "sender"
        return "nobody" if self.is_forged else "forwarder"

    @cached_property
    def arrival(self) -> Arrival:
        author = self.author
        received = times.from_iso(self.message.received)
        relay = author.relay if author.address else ""
        return Arrival(
            "mail", received, self.mail.subjects_about_logs, author.shown, author.address, self._voucher, relay
        )

    def choose(self, files: Sequence[LogFile]) -> versions.Choice:
        return versions.choose(replace(self.found, logs=list(files)), self.arrival, self.contests)

    @cached_property
    def choice(self) -> versions.Choice:
        """The message's logs, judged, with any spare or older files set apart."""
        return self.choose(self.found.logs)

    def answer(self, write: Writer, calls_named: Sequence[str] = ()) -> None:
        """Answers in the language of the sender's latest log, or else of the first call in `calls_named` or the
        subject.
        """
        calls = [log.call for log in reversed(self.own_logs) if log.call]
        calls += [*calls_named, *(call.text for call in callsign.find_all(self.mail.subject))]
        languages = self.robot.templates.languages_for(*calls[:1])
        self.reply(self.robot.templates.mail(write, languages))

    def reply(self, mail: Outgoing, priority: Priority = Priority.RECEIPT) -> bool:
        """Queues a reply in this message's thread, and returns whether it will go out."""
        thread = [*self.mail.references, self.mail.message_id] if self.mail.message_id else []
        key = f"reply:{self.message.digest}"
        return self.robot.post(key, self.author.address, mail, priority, answers=self.message, thread=thread)
