"""`draw`."""

from dataclasses import dataclass
from typing import Annotated

from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.fields import Option, Word
from mailbot.committee.actions.base.sentences import Listing, Sentence
from mailbot.contest.decisions import Decision, DrawResult
from mailbot.render.blocks import Items
from mailbot.render.tables import Rows
from mailbot.season import awards

_SEED = Option(help="Text that nobody could choose to suit them, such as lottery numbers.", is_phrase=True)


@dataclass(frozen=True)
class Draw(Action):
    """Hold a contest's prize draws, once, on the record."""

    name = "draw"
    example = 'iac-2017 --seed "12 45 7 81 3"'
    heading = "The end of the year"
    takes_who = True
    is_confirmed_first = True

    contest: Word
    seed: Annotated[str, _SEED]

    def run(self, order: Order) -> Effect:
        contest = order.robot.contest(self.contest)
        decision = awards.draw(order.robot, contest, Decision("draw", order.who, "prize draw"), self.seed)
        result = decision.value
        assert isinstance(result, DrawResult)
        rows = [(one.draw, one.prize, one.station, len(result.tickets[one.draw])) for one in result.winners]
        return Effect(
            [Sentence("action.decided", number=decision.id)],
            shown=lambda words: [Items([f"{one.prize}: {one.station}" for one in result.winners])],
            remarks=[f"The draw is recorded as decision {decision.id}."],
            listing=Listing(Rows.of("draw prize winner tickets", rows)),
        )
