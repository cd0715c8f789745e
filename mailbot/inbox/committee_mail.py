"""Which mail is the committee's: a request, a member's other mail, or a command from somebody else."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from mailbot.action_errors import ActionError
from mailbot.committee.actions.base.sentences import Sentence
from mailbot.committee.actions.summary import Summary
from mailbot.committee.actions.together import Together
from mailbot.committee.by_mail import letters, readers, subjects
from mailbot.inbox import intents, member_request
from mailbot.inbox.case import Case
from mailbot.inbox.member_dialogue import Dialogue, send_to_member, tell_other_address
from mailbot.inbox.outcomes import Done, Outcome
from mailbot.mail import sender_kind
from mailbot.store.tables.buttons import Issued
from mailbot.store.tables.messages import State
from mailbot.store.tables.outbox import Priority


def requested(case: Case) -> Outcome | None:
    """The rule for a subject that asks for an action. A reply or a forward has another subject, and so never acts."""
    robot = case.robot
    sender = case.author.address
    subject = case.mail.untagged_subject
    if not sender or case.origin in sender_kind.UNANSWERABLE:
        return None
    if case.found.is_readable and not subjects.takes_attachments(robot, subject):
        return None  # it brings a log, which must not be lost to a subject that looks like a command
    is_named = subjects.begins_like_one(robot, subject)
    # These two buttons have subjects that name no action: one is still to be completed, and one stands for several.
    is_unnamed_button = subject.lower().startswith(("decide", Together.name))
    button = member_request.button_in(case) if is_named or is_unnamed_button else None

    if sender in robot.settings.members:
        if button or is_named:
            return MembersRequest(sender, button if button and button.member == sender else None)
        return from_a_member(case) if intents.command(case.mail) == "help" else None
    if button and button.member in robot.settings.members:
        return MembersRequest(button.member, button)
    member = readers.member_read_by(robot, sender) if is_named else None
    if member:
        return MembersRequest(member, None)
    if case.found.is_readable or not (case.is_answerable and case.is_in_inbox):
        return None
    return NotAMember() if button or (is_named and _is_plainly_a_command(case)) else None


def from_a_member(case: Case) -> Outcome | None:
    """The rule for any other mail from a member, including a reply to committee mail from another address."""
    members = case.robot.settings.members
    if not case.is_answerable:
        return None
    if case.author.address in members:
        return MembersHelp()
    ours = case.answered
    answers_members_mail = ours and ours.priority == Priority.COMMITTEE and ours.recipient.lower() in members
    return NotAMember("human") if answers_members_mail else None


def _is_plainly_a_command(case: Case) -> bool:
    """An entrant who writes "Classifica" or "Diplomi" has a question, so the subject must be spelt as a button's is."""
    subject = subjects.without_token(case.mail.untagged_subject)
    try:
        action = subjects.read(case.robot, subject).outlines()[0]
    except ActionError:
        return False
    return case.origin != "bulk" and (isinstance(action, Summary) or action.subject.lower() == subject.lower())


@dataclass
class NotAMember:
    state: State = "done"

    def carry_out(self, case: Case) -> Done:
        tell_other_address(case, Sentence("action.not_a_member"))
        return Done(self.state, "not done: not in committee")


@dataclass
class MembersHelp:
    def carry_out(self, case: Case) -> Done:
        """Sends the members' help. A mail of more than a few words is also listed, so that the other members see it."""
        is_listed = intents.says_more(case.mail)
        said = [] if intents.command(case.mail) else [Sentence("action.not_understood")]
        said += [Sentence("action.listed")] if is_listed else []
        write = partial(letters.help_letter, robot=case.robot, said=said)
        send_to_member(case, case.author.address, write, Priority.RECEIPT)
        return Done("human" if is_listed else "done", "help")


@dataclass
class MembersRequest:
    member: str  # the address in `committee`
    button: Issued | None  # the button that was pressed, if it was sent to that address

    def carry_out(self, case: Case) -> Done:
        with TemporaryDirectory() as folder:
            return Dialogue(case, self.member, self.button, Path(folder)).answer()
