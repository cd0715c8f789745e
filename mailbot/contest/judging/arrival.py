"""How a log came, and who vouches for it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

Door = Literal["mail", "upload", "hand"]
Voucher = Literal[
    "committee",  # it entered the log by hand, or is proven to have forwarded it
    "sender",  # the address that the log came from
    "forwarder",  # DMARC gave no pass, as with forwarded mail, so the address is unproven.
    "nobody",  # The mail failed DMARC, and its domain says not to trust such mail.
]
# Why a log waits for somebody to vouch for it.
Hold = Literal[
    "other_sender",
    "dmarc",  # The mail failed DMARC.
    "unverified",  # It would replace a log from the same address, but that address is unproven.
    "untold",  # it would replace a log whose sender we cannot notify
]


@dataclass(frozen=True)
class Arrival:
    door: Door = "hand"
    time: datetime | None = None  # None for a log that is only checked
    subjects: tuple[str, ...] = ()  # a forwarded message has several
    sender: str = ""
    reply_to: str = ""  # empty where nobody can be answered
    voucher: Voucher = "committee"
    relay: str = ""  # the group, form or browser that names the sender
    on_behalf: str = ""  # the address in a log that the committee has forwarded

    def speaks_for(self, other: "Arrival") -> bool:
        """Whether the two logs are taken to be from the same sender.

        A relay passes on any address that it is given, so both the relay and the address must be the same.
        An upload's address proves nothing, and may be mistyped, so there only the browser counts.
        """
        if self.door == "upload":
            return other.door == "upload" and self.relay == other.relay
        if self.relay:
            return (self.sender, self.relay) == (other.sender, other.relay)
        return bool(self.sender) and self.sender in (other.sender, other.reply_to, other.on_behalf)
