"""What becomes of one message. Its result and its reply are written in one transaction."""

import logging
from collections.abc import Sequence
from datetime import timedelta

from mailbot import times
from mailbot.contest import selection
from mailbot.contest.decisions import Decision
from mailbot.contest.judge import Envelope
from mailbot.desk import enquiry, extraction, filing, intents
from mailbot.desk.extraction import Found, Judged
from mailbot.desk.office import Desk
from mailbot.mail import incoming, screening
from mailbot.mail.limits import LimitError
from mailbot.mail.outgoing import Outgoing
from mailbot.render import answers, receipt
from mailbot.render.press import Writer
from mailbot.render.receipt import Filed
from mailbot.render.wording import LANGUAGES, languages_for
from mailbot.store.logs import StoredLog
from mailbot.store.messages import Message, State
from mailbot.store.outbox import Priority

log = logging.getLogger(__name__)

_HELPS_A_DAY = 3  # few, since an echoing robot can make our own words look like a submission
_OWN_LOGS_LISTED = 20


def handle(desk: Desk, message: Message) -> None:
    _Handling(desk, message).run()


class _Handling:
    def __init__(self, desk: Desk, message: Message) -> None:
        self._desk, self._archive, self._message = desk, desk.archive, message
        self._raw = desk.archive.messages.raw(message.id)
        self._mail = incoming.read(self._raw, oversize=message.oversize)
        self._found, self._over_limit = Found(), self._mail.over_limit
        try:
            self._found = extraction.logs_in(self._mail.contents.files, self._mail.pasted())
        except LimitError as error:
            self._over_limit = error
        self._origin = screening.origin(self._mail, desk.settings.address, has_payload=self._found.readable)
        is_forged = screening.fails_dmarc(self._mail, desk.settings.imap.trusted_server)
        is_committee = self._mail.sender in map(str.lower, desk.settings.committee)
        self._sender = filing.Sender(self._mail.sender, self._origin == "person", is_forged, is_committee)
        self._contests, self._now = desk.contests(), times.now()
        self._note = ""

    def run(self) -> None:
        judged = self._judge() if self._origin in ("person", "bulk") else []
        with self._archive.transaction():
            state = self._enter(judged) if judged else self._without_log()
            facts = {"sender": self._mail.sender, "subject": self._mail.subject, "note": self._note}
            self._archive.messages.update(self._message.id, state=state, **facts)
        log.info("Message %s: %s", self._message.id, f"{state} ({self._note})" if self._note else state)

    def _judge(self) -> list[Judged]:
        found = self._found
        if not found.readable and (self._message.source != "inbox" or self._origin != "person"):
            return []
        if not found.logs and found.others and self._is_submission():
            found.logs, found.others = found.others[:3], []  # to be told what they are
        envelope = Envelope("", self._mail.subjects, times.from_iso(self._message.received), by_mail=True)
        return [extraction.judged(file, envelope, self._contests) for file in found.logs]

    def _is_submission(self) -> bool:
        return intents.is_submission(self._mail, self._found.others, [c.rules.name for c in self._contests])

    def _enter(self, judged: list[Judged]) -> State:
        spare = extraction.spare_copies(judged)
        wanted = [one for one in judged if not any(one is copy for copy in spare)]
        filed = filing.file_logs(self._archive, self._message, self._sender, wanted, self._contests)
        self._note = ", ".join(f"log {f.log.receipt} {f.log.status}" for f in filed)
        ignored = [file.name or "?" for file in (*self._found.others, *(copy.file for copy in spare))]
        may_write = not self._sender.forged
        if may_write and self._sender.answerable:
            may_write = self._desk.answer(self._message, self._mail, self._receipt(filed, ignored[:10]))
        for one in filed:
            if may_write and one.log.status == "held":
                self._ask_owner(one.log)
        return "human" if self._origin == "person" and intents.asks(self._mail) else "done"

    def _receipt(self, filed: Sequence[Filed], ignored: Sequence[str] = ()) -> Outgoing:
        pictures, address = receipt.draw_maps(filed, self._desk.folder), self._desk.settings.address
        return self._desk.press.mail(
            lambda words: receipt.letter(words, filed, pictures, ignored, address, self._now), receipt.languages(filed)
        )

    def _ask_owner(self, held: StoredLog) -> None:
        for owner in filing.owners(self._archive, held)[:1]:
            if owner.contact:
                mail = self._desk.press.mail(
                    lambda words: answers.please_confirm(words, held, self._contests), languages_for(held.call)
                )
                self._desk.post(
                    f"confirm:{self._message.digest}:{owner.message}", owner.contact, mail, Priority.COMMITTEE
                )

    def _without_log(self) -> State:
        if self._origin == "bounce":
            self._tie_bounce()
        if self._origin != "person":
            return "automatic"
        token = None if self._sender.forged else intents.token(self._mail)
        if token and (state := self._confirmation(token) or self._prize_reply(token)):
            return state
        if self._message.source != "inbox":
            return "ignored"
        if self._sender.forged:
            self._note = "failed DMARC"
            return "human"
        if command := intents.command(self._mail):
            self._answer(self._own_logs() if command == "status" else self._help())
            return "human" if intents.says_more(self._mail) else "done"
        return self._failed_submission() if self._over_limit or self._is_submission() else "human"

    def _answer(self, write: Writer) -> None:
        calls = [log.call for log in self._archive.logs.where(sender=self._mail.sender) if log.call]
        calls = calls or intents.calls_named(self._mail)
        languages = languages_for(calls[-1]) if calls else LANGUAGES
        self._desk.answer(self._message, self._mail, self._desk.press.mail(write, languages))

    def _help(self) -> Writer:
        return lambda words: answers.help_letter(words, self._contests, self._desk.settings.address, self._now)

    def _own_logs(self) -> Writer:
        def final(log: StoredLog) -> int | None:
            if log.status == "accepted" and log.contest and log.round:
                entry = self._archive.results.entry(log.contest, log.round, log.station)
                if entry and self._archive.results.round(log.contest, log.round).released:
                    return entry.total
            return None

        latest = self._archive.logs.where(sender=self._mail.sender)[::-1][:_OWN_LOGS_LISTED]
        return lambda words: answers.own_logs(words, [(log, final(log)) for log in latest], self._contests)

    def _failed_submission(self) -> State:
        since = times.iso(times.from_iso(self._message.received) - timedelta(days=1))
        helped = self._archive.messages.in_state("helped")
        over = self._over_limit
        if not over and sum(m.sender == self._mail.sender and m.received > since for m in helped) >= _HELPS_A_DAY:
            return "human"
        cause = self._note = over.code if over else "cloud_link" if intents.has_cloud_link(self._mail) else "forgotten"
        limit, address = over.limit if over else None, self._desk.settings.address
        self._answer(lambda words: answers.no_log(words, cause, limit, self._contests, address, self._now))
        return "helped"

    def _tie_bounce(self) -> None:
        for message_id in screening.bounced_ids(self._raw):
            for mail in self._archive.outbox.find(message_id=message_id):
                self._archive.outbox.update(mail.id, state="bounced", error=f"bounced, see message {self._message.id}")
                self._note = f"bounce of mail {mail.id}"

    def _confirmation(self, token: str) -> State | None:
        held = [
            log
            for log in self._archive.logs.where(status="held", token=token)
            if filing.is_among(self._mail.sender, filing.owners(self._archive, log)[:1])
        ]
        if not (held and intents.confirms(self._mail)):
            return None
        filed = []
        for stored in held:
            why = f"confirmed from the first address, message {self._message.id}"
            self._archive.decisions.add(Decision("confirm", "entrant", why, receipt=stored.receipt))
            submission = filing.rejudge(self._archive, stored, self._contests)
            stored.status = selection.own_status(submission)
            self._archive.logs.update(stored.receipt, status=stored.status)
            filed.append(Filed(stored, submission.sheet))
        filing.settle(self._archive, filed, self._contests)
        mail = self._receipt(filed)
        self._desk.answer(self._message, self._mail, mail)
        if held[0].contact:
            self._desk.post(f"confirmed:{self._message.digest}", held[0].contact, mail, Priority.RECEIPT)
        return "done"

    def _prize_reply(self, token: str) -> State | None:
        asked = self._archive.enquiries.with_token(token)
        if asked is None:
            return None
        choice = enquiry.take_reply(self._desk, asked, intents.prize_choice(self._mail), self._message.received)
        self._note = f"{enquiry.NOTE} {asked.contest} {asked.winner}"
        if choice:
            self._answer(lambda words: answers.choice_noted(words, choice))
        # With b) comes a delegate's name, which only a person can take down.
        return "human" if choice in (None, "b") or intents.says_more(self._mail) else "done"
