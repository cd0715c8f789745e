"""The subjects STOP and REMIND, with which an entrant turns announcements and reminders off and on."""

import hmac
import re
from dataclasses import dataclass
from functools import partial

from mailbot import times, tokens
from mailbot.committee import announcements
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done, Outcome
from mailbot.radio import band, callsign
from mailbot.render.blocks import Banner, Block, Letter, Text
from mailbot.render.letters import buttons
from mailbot.render.wording import Wording
from mailbot.store.tables.outbox import Priority
from mailbot.store.tables.subscriptions import Subscription

_STOP_WORDS = ("stop", "unsubscribe")
_REMIND_WORDS = {"remind": "en", "promemoria": "it"}
_BAND = re.compile(r"[0-9]+(?:[.,][0-9]{1,2}(?![0-9]))? ?(?:[mg]hz|[cm]?m)?\b")
_FILLERS = ("me", "and", "e", "per", "for")


def _words(text: str) -> list[str]:
    return re.findall(r"[\w/]+", text.lower())


def _is_stop(text: str) -> bool:
    words = [word for word in _words(text) if not callsign.parse(word).valid]
    return len(words) == 1 and words[0] in _STOP_WORDS


def stop(case: Case) -> Outcome | None:
    """The rule for STOP. It also accepts automatic mail, which is what a mail program's unsubscribe button sends."""
    if not case.author.address or case.found.is_readable:
        return None
    is_in_reply = case.is_answerable and case.answered is not None and _is_stop(case.own_words)
    return Stop() if is_in_reply or _is_stop(case.mail.untagged_subject) else None


def remind(case: Case) -> Outcome | None:
    """The rule for REMIND, alone or with bands or a call. A subject such as "Promemoria riunione" does not count."""
    if not (case.is_answerable and case.is_in_inbox) or case.origin == "bulk" or case.found.is_readable:
        return None
    subject = tokens.PATTERN.sub("", case.mail.topic).lower()
    without_calls = [word for word in subject.split() if band.parse(word) or not callsign.parse(word).valid]
    subject = " ".join(without_calls)
    bands = [band.parse(typed) for typed in _BAND.findall(subject)]
    words = [word for word in _words(_BAND.sub(" ", subject)) if word not in _FILLERS]
    spoken = {one("subscription.word").lower(): one.language for one in reversed(case.robot.templates.spoken)}
    languages = _REMIND_WORDS | spoken
    if len(words) != 1 or words[0] not in languages or None in bands:
        return None
    return Remind(sorted(set(filter(None, bands)), key=list(band.BANDS).index), languages[words[0]])


def _letter(words: Wording, key: str, further: tuple[Block, ...] = ()) -> Letter:
    subject = words(f"subscription.{key}")
    return Letter(subject, Banner([subject], "good"), [Text(words(f"subscription.{key}_text")), *further])


@dataclass
class Stop:
    def carry_out(self, case: Case) -> Done:
        """Stops announcements. This needs no proof of the sender, since it does little harm and the address is told."""
        addresses = {case.author.address}
        answered = case.answered
        if answered and answered.priority == Priority.ANNOUNCEMENT:  # it may have been forwarded to this address
            addresses.add(answered.recipient)
        for address in addresses - {""}:
            case.archive.subscriptions.put(Subscription(address, "stop", "", "", times.iso(case.now)))
            announcements.withdraw(case.robot, address)
        if case.is_answerable and (case.is_in_inbox or case.own_logs):
            case.answer(partial(_letter, key="stopped"))
        return Done("done", "no more announcements")


@dataclass
class Remind:
    bands: list[str]
    language: str  # the language of the word that they wrote

    def carry_out(self, case: Case) -> Done:
        """Starts reminders.

        If the sender is in doubt the address is asked first, so that nobody can sign up another.
        """
        templates, address = case.robot.templates, case.author.address
        calls = [log.call for log in case.own_logs if log.call]
        language = templates.languages_for(calls[-1])[0] if calls else self.language
        words = templates.words[language]
        signed = hmac.new(case.archive.recall("secret").encode(), f"remind {address}".encode(), "sha256")
        token = f"MB-{signed.hexdigest()[:24]}"

        is_believed = case.is_vouched_for and not case.author.relay
        if not is_believed and tokens.find(case.mail.subject) != token:
            subject = " ".join([words("subscription.word"), *self.bands, f"[{token}]"])
            button = buttons.button(words("subscription.confirm_button"), case.address, subject)
            case.reply(templates.mail(partial(_letter, key="confirm", further=(button,)), [language]))
            return Done("done", "reminders to be confirmed")

        case.archive.subscriptions.put(
            Subscription(address, "remind", ";".join(self.bands), language, times.iso(case.now))
        )
        only = [Text(words("subscription.bands", bands=", ".join(self.bands)))] if self.bands else []
        further = (*only, Text(words("subscription.how")))
        case.reply(templates.mail(partial(_letter, key="started", further=further), [language]))
        return Done("done", "reminders")
