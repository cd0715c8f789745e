"""`decline`."""

from dataclasses import dataclass

from mailbot.committee.actions.base.mail_to_author import MailToAuthor


@dataclass(frozen=True)
class Decline(MailToAuthor):
    """Tell the sender of an appeal that it is declined."""

    name = "decline"
    example = '17 --text "Both logs were checked again."'
    verdict = "declined"
