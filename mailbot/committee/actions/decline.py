"""`decline`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.answering import Answering


@dataclass(frozen=True)
class Decline(Answering):
    """Tell the sender of an appeal that it is declined."""

    name = "decline"
    example = '17 --text "Both logs were checked again."'
    verdict = "declined"
