"""How much mail may go out, and how that is shared between its kinds."""

from datetime import datetime, timedelta

from mailbot.mail.account import Smtp
from mailbot.store.tables.outbox import Outbox, Priority

# Under the limits reported for Gmail (500 a day) and Microsoft 365 (30 a minute).
_PER_MINUTE, _PER_HOUR, _PER_DAY = 20, 100, 450
# A kind of mail waits once this much of a limit is used, which leaves the rest to the kinds above it.
_WAITS_FROM = {
    Priority.COMMITTEE: 1.0,
    Priority.RECEIPT: 0.95,
    Priority.NEWCOMER: 0.9,
    Priority.UNPROVEN: 0.9,
    Priority.BULK: 0.8,
    Priority.ANNOUNCEMENT: 0.7,
}
_UNPROVEN_SHARE = 1 / 3  # Mail to unproven addresses may use at most this share of each limit.


def limits(smtp: Smtp) -> dict[timedelta, int]:
    """The most mails in any minute, hour and day."""
    per_hour = smtp.max_per_hour or _PER_HOUR
    return {
        timedelta(minutes=1): max(_PER_MINUTE, per_hour // 5),
        timedelta(hours=1): per_hour,
        timedelta(days=1): smtp.max_per_day or _PER_DAY,
    }


def may_go(outbox: Outbox, smtp: Smtp, now: datetime) -> set[Priority]:
    """The kinds of mail of which one more may be sent now."""
    kinds = set(Priority)
    for span, limit in limits(smtp).items():
        sent = outbox.sent_since(now - span)
        kinds -= {kind for kind, share in _WAITS_FROM.items() if sent.total() >= limit * share}
        if sent[Priority.UNPROVEN] >= limit * _UNPROVEN_SHARE:
            kinds.discard(Priority.UNPROVEN)
    return kinds
