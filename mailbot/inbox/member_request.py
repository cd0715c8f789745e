"""What a member's mail asks for: the action from its subject, with the words and files that it brings."""

from dataclasses import dataclass
from pathlib import Path

from mailbot import tokens
from mailbot.action_errors import ActionUsageError
from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.base.fields import Attachments, OwnWords
from mailbot.committee.actions.together import Together
from mailbot.committee.by_mail import buttons, members_words, subjects
from mailbot.inbox.case import Case
from mailbot.store.tables.buttons import Issued
from mailbot.text import printable


@dataclass
class MailedRequest:
    choices: list[Action]  # one, unless the subject leaves open which round is meant
    why: str  # empty where the member gives no reason
    confirms: Case | None  # the earlier mail, where this one confirms it


def button_in(case: Case) -> Issued | None:
    """The button whose token is in the subject, whichever member it was sent to."""
    token = tokens.find(case.mail.subject)
    return case.archive.buttons.find(token) if token else None


def read(case: Case, button: Issued | None, folder: Path) -> MailedRequest:
    """Reads what a member's mail asks for, saving any attachments in `folder`. Raises ActionError.

    A confirmation brings nothing of its own: reason, text and files are those of the mail that it confirms.
    """
    robot, subject = case.robot, case.mail.untagged_subject
    if button and button.carries and subject.lower().startswith(Together.name):
        parts = (subjects.read(robot, line).outlines()[0] for line in button.carries.split("\n"))
        together = Together(tuple(parts))
        confirmed = _confirmed_mail(case, button, together)
        return MailedRequest([together], _reason(_first_mail(confirmed) if confirmed else case), confirmed)

    request = subjects.read(robot, subject)
    confirmed = _confirmed_mail(case, button, request.outlines()[0])
    source = _first_mail(confirmed) if confirmed else case
    brought: subjects.Values = {}
    for field in request.kind.fields():
        if isinstance(field.spec, OwnWords):
            brought[field.name] = members_words.text(source.own_words)
        elif isinstance(field.spec, Attachments):
            brought[field.name] = _saved_attachments(source, folder)
        else:
            continue
        if field.is_required and not brought[field.name]:
            raise MissingPartError(request.outlines()[0], isinstance(field.spec, OwnWords))
    return MailedRequest(request.actions(brought), _reason(source), confirmed)


class MissingPartError(ActionUsageError):
    """The mail lacks its text or attachment. Its subject is right, so the member gets the same button again."""

    def __init__(self, action: Action, lacks_text: bool) -> None:
        super().__init__("no_own_words" if lacks_text else "no_attachment")
        self.action = action


def _earlier_mail(case: Case, button: Issued | None) -> Case | None:
    message = case.archive.messages.get(button.request) if button and button.request else None
    return Case(case.robot, message) if message else None


def _confirmed_mail(case: Case, button: Issued | None, action: Action) -> Case | None:
    return _earlier_mail(case, button) if button and buttons.is_for(button, action) else None


def _first_mail(confirmed: Case) -> Case:
    """Follows a chain of confirmations back to the first request. One from a new address is itself confirmed."""
    button = button_in(confirmed)
    is_unedited = button and button.carries == subjects.without_token(confirmed.mail.untagged_subject)
    earlier = _earlier_mail(confirmed, button) if is_unedited else None
    return _first_mail(earlier) if earlier else confirmed


def _reason(case: Case) -> str:
    """The member's reason: what follows `--why` in the subject, or else the mail's text."""
    robot = case.robot
    words = robot.templates.words[robot.settings.language]
    return subjects.reason_in(case.mail.untagged_subject) or members_words.reason(words, case.own_words, case.mail.body)


def _saved_attachments(case: Case, folder: Path) -> tuple[Path, ...]:
    files = [file for _, contents in case.mail.contents.walk() for file in contents.files]
    paths = []
    for number, file in enumerate(files, 1):
        name = printable(file.name.replace("\\", "/").rpartition("/")[2])[-60:].lstrip(".")
        path = folder / str(number) / (name or "attachment")
        path.parent.mkdir()
        path.write_bytes(file.data)
        paths.append(path)
    return tuple(paths)
