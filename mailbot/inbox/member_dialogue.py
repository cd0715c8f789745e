"""A member's request by mail: whether it is obeyed, confirmed first or refused, and the one answer that it gets.

Whatever has buttons or data in it goes to an address in `committee`, and never to any other.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path

from mailbot import times
from mailbot.action_errors import ActionError
from mailbot.committee import task_list
from mailbot.committee.actions.base import items
from mailbot.committee.actions.base.action import Action, Effect, Order, Writer
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.summary import Summary
from mailbot.committee.actions.together import Together, as_one
from mailbot.committee.by_mail import buttons, letters, readers, subjects
from mailbot.errors import MailbotError
from mailbot.inbox import member_request
from mailbot.inbox.case import Case
from mailbot.inbox.outcomes import Done
from mailbot.store.tables.buttons import Issued
from mailbot.store.tables.outbox import Priority

_MOST_ONWARD = 4
_MOST_UNCONFIRMED = 10  # Beyond this many in a day, requests to confirm count against the member's quota of replies.


def send_to_member(case: Case, member: str, write: Writer, priority: Priority, confirms: int | None = None) -> None:
    mail = buttons.mail_for(case.robot, member, write, confirms)
    thread = [*case.mail.references, case.mail.message_id] if case.mail.message_id else []
    case.robot.post(f"reply:{case.message.digest}", member, mail, priority, answers=case.message, thread=thread)


def tell_other_address(case: Case, said: Sentence) -> None:
    robot = case.robot
    mail = robot.templates.mail(partial(letters.wrong_address, said=said), [robot.settings.language], to_entrant=False)
    robot.post(f"address:{case.message.digest}", case.author.address, mail, Priority.RECEIPT, answers=case.message)


class Dialogue:
    """One request, and the one answer that the member gets."""

    def __init__(self, case: Case, member: str, button: Issued | None, folder: Path) -> None:
        self._case = case
        self._robot = case.robot
        self._member = member
        self._button = button
        self._folder = folder  # for the attachments
        self._asked = subjects.without_token(case.mail.untagged_subject)
        self._action: Action | None = None  # once the subject has been understood

    def answer(self) -> Done:
        case, button = self._case, self._button
        try:
            request = member_request.read(case, button, self._folder)
        except MailbotError as error:
            return self._not_understood(error)
        if len(request.choices) > 1:
            return self._ask_which(request.choices)

        action = self._action = request.choices[0]
        order = self._order(action, request)
        has_button = button is not None and buttons.is_for(button, action)
        if button and has_button and not action.only_reads:
            fault = buttons.fault(self._robot, button, case.message.received)
            if fault:
                return self._offer_fresh_button(action, order, button, fault)
        elif not (action.only_reads or action.is_confirmed_first or self._is_believed):
            # Without a token no button is offered, so a forger cannot get a member to tap one by mistake.
            return self._refuse(Effect([Sentence("action.no_token")]))

        try:
            doubt = self._doubt(action, request, has_button=has_button)
            if doubt:
                return self._ask_to_confirm(action, order, doubt)
            return self._run(action, order, is_confirmation=request.confirms is not None)
        except MailbotError as error:
            if action.only_reads and not button:
                return self._not_understood(error)
            return self._refuse(letters.why_not(self._robot, error, [action] if has_button else []))

    @property
    def _is_elsewhere(self) -> bool:
        return self._case.author.address != self._member

    @property
    def _is_believed(self) -> bool:
        """Whether the mail is from the member, or from a known reader of the member's address."""
        case = self._case
        if not case.is_vouched_for or case.author.relay:
            return False
        return not self._is_elsewhere or readers.reads(self._robot, self._member, case.author.address)

    def _doubt(self, action: Action, request: member_request.MailedRequest, *, has_button: bool) -> Sentence | None:
        """Why the request has to be confirmed first, if it has."""
        case, sender = self._case, self._case.author.address
        is_confirmation = request.confirms and sender in (self._member, request.confirms.author.address)
        if is_confirmation and self._button and not buttons.fault(self._robot, self._button, case.message.received):
            return None
        if self._is_elsewhere and not readers.reads(self._robot, self._member, sender):
            return Sentence("action.confirm_elsewhere", sender=sender)
        if action.only_reads and case.dmarc == "unknown":
            return None  # nothing speaks against it, it decides nothing, and the answer goes to the member
        if not self._is_believed:
            return Sentence("action.confirm_unvouched")
        if action.only_reads or (has_button and not action.is_confirmed_first):
            return None
        return Sentence("action.confirm_first")

    def _order(self, action: Action, request: member_request.MailedRequest) -> Order:
        robot, sender = self._robot, self._case.author.address
        words = robot.templates.words[robot.settings.language]
        is_any_decision = self._button is not None and self._button.item == items.ANY_DECISION
        usual_reason = words("why.none") if is_any_decision else action.prepared_text(words)
        who = f"{sender} ({self._member})" if self._is_elsewhere else self._member
        return Order(robot, who, request.why or usual_reason, partial(task_list.open_tasks, robot))

    def _run(self, action: Action, order: Order, *, is_confirmation: bool) -> Done:
        archive = self._robot.archive
        with archive.connection.snapshot():  # an action that raises has then changed nothing
            effect = action.run(order)
        if self._button and (is_confirmation or not action.only_reads):
            archive.buttons.use(self._button)
        if is_confirmation and self._is_elsewhere and self._case.is_vouched_for:
            readers.note(self._robot, self._member, self._case.author.address)
        self._send(effect.letter or self._confirmation(action, effect))
        return Done("done", action.subject)

    def _confirmation(self, action: Action, effect: Effect) -> Writer:
        if action.only_reads:
            return partial(letters.done, robot=self._robot, action=action, effect=effect, remaining=None, onward=[])
        tasks = task_list.open_tasks(self._robot, effect.round)
        remaining = task_list.remaining(tasks)
        steps = task_list.next_steps(tasks) if effect.round else []
        onward = [step for task in steps for step in task.actions][:_MOST_ONWARD]
        if remaining:
            onward.append(Summary(*effect.round) if effect.round else Summary())
        return partial(
            letters.done, robot=self._robot, action=action, effect=effect, remaining=remaining, onward=onward
        )

    def _ask_to_confirm(self, action: Action, order: Order, doubt: Sentence) -> Done:
        case = self._case
        preview = action.preview(order)
        if any(part.takes_why for part in action.parts):
            preview = replace(preview, said=[*preview.said, Sentence("notice.reason", why=order.why)])
        write = partial(letters.please_confirm, robot=self._robot, action=action, why=doubt, preview=preview)
        since = times.iso(case.now - timedelta(days=1))
        is_one_of_few = self._button and case.archive.buttons.unconfirmed(self._member, since) < _MOST_UNCONFIRMED
        send_to_member(
            case, self._member, write, Priority.COMMITTEE if is_one_of_few else Priority.RECEIPT, case.message.id
        )
        self._tell_sender_elsewhere()
        return Done("done", f"to be confirmed: {action.subject}")

    def _ask_which(self, choices: Sequence[Action]) -> Done:
        if not (choices[0].only_reads or self._button or self._is_believed):
            return self._refuse(Effect([Sentence("action.no_token")]))
        self._send(partial(letters.which, robot=self._robot, asked=self._asked, actions=choices))
        self._tell_sender_elsewhere()
        return Done("done", f"not done: {self._asked}")

    def _offer_fresh_button(self, action: Action, order: Order, button: Issued, fault: buttons.Fault) -> Done:
        """Answers an outdated button with the present state and a new button, leaving out whatever is already done."""
        archive = self._robot.archive
        said = [Sentence(f"action.{fault}")]
        last_act = items.last_act(archive, button.item, button.made) if fault == "changed" else None
        if last_act:
            said.append(Sentence("action.acted", who=last_act[1], time=times.from_iso(last_act[0])))
        if isinstance(action, Together) and fault == "changed":
            states = zip(action.parts, button.state.split(), strict=False)
            untouched = [part for part, state in states if items.state(archive, part.item) == state]
            if not untouched:
                return self._refuse(Effect(said, next=[Summary()]))
            action = as_one(untouched)
        try:
            preview = action.preview(order)
        except MailbotError as error:
            failed = letters.why_not(self._robot, error, [Summary()])
            return self._refuse(replace(failed, said=[*said[1:], *failed.said]))
        return self._refuse(Effect([*said, *preview.said], preview.shown, next=[action]))

    def _not_understood(self, error: MailbotError) -> Done:
        if self._button and isinstance(error, member_request.MissingPartError):
            return self._refuse(letters.why_not(self._robot, error, [error.action]))
        failed = letters.why_not(self._robot, error)
        if self._button or not isinstance(error, ActionError):
            return self._refuse(failed, any_decision=True)
        self._send(partial(letters.help_letter, robot=self._robot, said=failed.said, failed=self._asked))
        return Done("done", f"not done: {self._asked}")

    def _refuse(self, effect: Effect, *, any_decision: bool = False) -> Done:
        asked = self._action or self._asked
        self._send(partial(letters.not_done, robot=self._robot, asked=asked, effect=effect, any_decision=any_decision))
        self._tell_sender_elsewhere()
        return Done("done", f"not done: {self._asked}")

    def _tell_sender_elsewhere(self) -> None:
        case = self._case
        if self._is_elsewhere and case.is_answerable and not self._is_believed:
            tell_other_address(case, Sentence("action.write_from", member=self._member))

    def _send(self, write: Writer) -> None:
        """Sends the answer. If a stranger could have caused it, it counts against the member's quota of replies."""
        has_proof = self._button is not None or self._case.dmarc == "pass"
        is_confirmation = self._button is not None and self._button.request is not None
        is_members_own = is_confirmation or (has_proof and self._is_believed)
        send_to_member(self._case, self._member, write, Priority.COMMITTEE if is_members_own else Priority.RECEIPT)
