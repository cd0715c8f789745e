"""The outcomes that a message can have. Each is carried out in one transaction, together with its reply."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from mailbot.inbox import intents
from mailbot.inbox.case import Case
from mailbot.render.letters import answers
from mailbot.season import enquiry
from mailbot.store.tables.enquiries import Enquiry
from mailbot.store.tables.logs import StoredLog
from mailbot.store.tables.messages import State

_OWN_LOGS_LISTED = 20


class Done(NamedTuple):
    state: State
    note: str = ""


class Outcome(Protocol):
    def carry_out(self, case: Case) -> Done: ...


@dataclass
class Unanswered:
    state: State
    note: str = ""

    def carry_out(self, case: Case) -> Done:
        return Done(self.state, self.note)


@dataclass
class PrizeReply:
    asked: Enquiry
    choice: str | None

    def carry_out(self, case: Case) -> Done:
        choice = enquiry.take_reply(case.robot, self.asked, self.choice, case.message.received)
        if choice:
            case.answer(lambda words: answers.choice_noted(words, choice))
        # Choice b) comes with a delegate's name, which a person has to read.
        needs_reading = choice in (None, "b") or intents.says_more(case.mail)
        return Done("human" if needs_reading else "done", f"{enquiry.NOTE} {self.asked.contest} {self.asked.winner}")


@dataclass
class Command:
    word: str  # status or help

    def carry_out(self, case: Case) -> Done:
        if self.word == "status":
            latest = case.own_logs[::-1][:_OWN_LOGS_LISTED]
            listed = [(log, self._final_score(case, log)) for log in latest]
            case.answer(lambda words: answers.own_logs(words, listed, case.contests))
        else:
            url = case.robot.settings.web_url
            case.answer(lambda words: answers.help_letter(words, case.contests, case.address, case.now, url))
        return Done("human" if intents.says_more(case.mail) else "done")

    def _final_score(self, case: Case, log: StoredLog) -> int | None:
        if log.status == "accepted" and log.contest and log.round:
            entry = case.archive.results.entry(log.contest, log.round, log.station)
            if entry and case.archive.results.round(log.contest, log.round).released:
                return entry.total
        return None


@dataclass
class NoLog:
    cause: str
    limit: int | None = None

    def carry_out(self, case: Case) -> Done:
        about = (self.cause, self.limit, case.contests, case.address, case.now, case.robot.settings.web_url)
        case.answer(lambda words: answers.no_log(words, *about))
        return Done("helped", self.cause)
