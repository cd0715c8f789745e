"""`decide correct`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.action_errors import ActionError, ActionUsageError
from mailbot.committee.actions.base.action import Order
from mailbot.committee.actions.base.fields import BLANK, Option, number
from mailbot.committee.actions.base.ruling import LogRuling, corrected_field
from mailbot.contest.decisions import Correction, Decision
from mailbot.contest.judging import correction
from mailbot.intake import judged_logs
from mailbot.render.wording import Wording
from mailbot.rounds import decisions

_MINUTES = Option(metavar="MINUTES", help="Added to each logged time.", read=number(-(10**7), 10**7))


@dataclass(frozen=True)
class Correct(LogRuling):
    """Read a log with another call, locator, band, category or clock."""

    name = "decide correct"
    example = "42 --clock -60"

    call: Annotated[str | None, Option()] = None
    locator: Annotated[str | None, Option()] = None
    band: Annotated[str | None, Option(is_phrase=True)] = None
    category: Annotated[str | None, Option()] = None
    clock: Annotated[int | None, _MINUTES] = None

    def label(self, words: Wording) -> str:
        named = []
        for field in self.fields():
            value = getattr(self, field.name)
            if value is BLANK:
                named.append(words(f"button.correct_{field.name}"))
            elif value is not None and field.name != "receipt":
                named.append(corrected_field(words, field.name, value))
        return f"{super().label(words)} {', '.join(named)}"

    def decision(self, order: Order) -> Decision:
        robot = order.robot
        log = decisions.stored_log(robot, self.receipt)
        typed = correction.as_texts(Correction(self.call, self.locator, self.band, self.category, self.clock))
        if not typed:
            raise ActionUsageError("nothing_to_correct")
        judged = judged_logs.stored(robot.archive, log, robot.contests())
        value, faults = correction.read(typed, robot.contests(), judged, by_committee=True)
        for name, fault in faults.items():
            if name == "category":
                raise ActionUsageError("bad_category", value=typed[name], known=fault.values["valid"])
            raise ActionUsageError(f"bad_{name}", value=typed[name])
        if self.band and robot.archive.logs.file(log).kind == "adif":
            raise ActionError("adif_band", receipt=log.receipt)
        return self.about_log(order, "correct", value)
