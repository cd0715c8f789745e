"""A bounce marks the mail of ours that it returns as undelivered."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from mailbot import times
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done, Outcome, Unanswered
from mailbot.mail import bounces
from mailbot.mail.bounces import Returned
from mailbot.store.tables.messages import State
from mailbot.store.tables.outbox import Mail, Outbox

_LONGEST_WAY_BACK = timedelta(days=7)  # servers give up after about five


@dataclass
class Bounce:
    returned: Mail
    state: State

    def carry_out(self, case: Case) -> Done:
        case.archive.outbox.update(self.returned.id, state="bounced", error=f"bounced, see message {case.message.id}")
        return Done(self.state, f"bounce of mail {self.returned.id}")


def _letters(subject: str) -> str:
    """A subject's plain letters and digits, which survive whatever a server does to its accents and spaces."""
    return re.sub(r"[^a-z0-9]", "", subject.lower())


def _by_recipient(outbox: Outbox, returned: Returned, arrival: datetime) -> Mail | None:
    """Finds our bounced mail by recipient and subject. The subject must fit, as people write from this mailbox too."""
    sent = [mail for address in returned.recipients for mail in outbox.sent_to(address, arrival - _LONGEST_WAY_BACK)]
    alike = [mail for mail in sent if _letters(mail.subject).startswith(_letters(returned.subject))]

    def unlikelihood(mail: Mail) -> tuple[bool, timedelta, bool, int]:
        left = times.from_iso(mail.sent or mail.queued)
        if returned.date:  # it is the Date that we wrote, or the time at which the provider took the mail
            distance = min(abs(returned.date - times.from_iso(mail.queued)), abs(returned.date - left))
        else:
            distance = abs(arrival - left)
        return left > arrival + times.CLOCK_SLACK, distance, mail.state == "bounced", -mail.id

    return min(alike, key=unlikelihood, default=None)


def _ours(outbox: Outbox, returned: Returned, arrival: datetime) -> Mail | None:
    for message_id in returned.message_ids:
        found = outbox.find(message_id=message_id)
        if found:
            return found[-1]
    return _by_recipient(outbox, returned, arrival)


def bounce(case: Case) -> Outcome | None:
    if case.origin != "bounce":
        return None
    state: State = "human" if case.found.is_readable else "automatic"
    returned = bounces.read(case.mail, case.raw, case.address.partition("@")[2].lower())
    if returned is None:
        return Unanswered(state)
    ours = _ours(case.archive.outbox, returned, times.from_iso(case.message.received))
    if ours:
        return Bounce(ours, state)
    return Unanswered("human", "bounce of an unknown mail") if returned.is_marked_as_ours else Unanswered(state)
