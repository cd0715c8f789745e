"""Several actions behind one button."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mailbot.committee.actions.base import items, ruling, sentences
from mailbot.committee.actions.base.action import Action, Effect, Order
from mailbot.committee.actions.base.ruling import Ruling
from mailbot.render.wording import Wording


@dataclass(frozen=True)
class Together(Action):
    """All are done, or none. It has no command: its button's token stands for the list of actions."""

    name = "together"
    is_typed = False

    actions: tuple[Action, ...]

    @property
    def parts(self) -> Sequence[Action]:
        return self.actions

    @property
    def item(self) -> str:
        return items.together(action.item for action in self.actions)

    @property
    def words(self) -> list[str]:
        names = {action.name for action in self.actions}
        shared_name = names.pop().split() if len(names) == 1 else []
        return [self.name, str(len(self.actions)), *shared_name]

    @property
    def command(self) -> str:
        return "\n".join(action.command for action in self.actions)

    def label(self, words: Wording) -> str:
        keys = {action.key() for action in self.actions}
        what = words(f"button.{keys.pop()}") if len(keys) == 1 else words("button.together")
        return words("button.all_of", label=what, count=len(self.actions))

    def prepared_text(self, words: Wording) -> str:
        texts = {action.prepared_text(words) for action in self.actions}
        return texts.pop() if len(texts) == 1 else words("why.other")

    def _rulings(self) -> list[Ruling]:
        return [action for action in self.actions if isinstance(action, Ruling)]

    def preview(self, order: Order) -> Effect:
        return ruling.preview_together(order, self._rulings())

    def run(self, order: Order) -> Effect:
        rulings = self._rulings()
        others = [action for action in self.actions if not isinstance(action, Ruling)]
        with order.robot.archive.transaction():
            said = [sentence for action in others for sentence in action.run(order).said]
            effect = ruling.run_together(order, rulings) if rulings else Effect()
        return replace(effect, said=[*effect.said, *sentences.first_few(said)])


def as_one(actions: Sequence[Action]) -> Action:
    """Combines the actions into one. A single action is returned as it is."""
    return actions[0] if len(actions) == 1 else Together(tuple(actions))
