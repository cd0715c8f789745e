"""What a member's mail asks for: the action from its subject, with the words and files that it brings."""

from dataclasses import dataclass
from pathlib import Path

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


def read(case: Case, button: Issued | None, folder: Path) -> MailedRequest:
    """Attachments are saved in `folder`. Raises ActionError.

    A confirmation brings nothing of its own: reason, text and files are those of the mail that it confirms.
    """
    robot, subject = case.robot, case.mail.untagged_subject
    if button and button.carries and subject.lower().startswith(Together.name):
        parts = (subjects.read(robot, line).outlines()[0] for line in button.carries.split("\n"))
        together = Together(tuple(parts))
        confirmed = _confirmed_mail(case, button, together)
        return MailedRequest([together], _reason(confirmed or case), confirmed)

    request = subjects.read(robot, subject)
    confirmed = _confirmed_mail(case, button, request.outlines()[0])
    source = confirmed or case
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
    """The subject is right, so the member can be given the same button again."""

    def __init__(self, action: Action, lacks_text: bool) -> None:
        super().__init__("no_own_words" if lacks_text else "no_attachment")
        self.action = action


def _confirmed_mail(case: Case, button: Issued | None, action: Action) -> Case | None:
    if not (button and button.request and buttons.is_for(button, action)):
        return None
    message = case.archive.messages.get(button.request)
    return Case(case.robot, message) if message else None


def _reason(case: Case) -> str:
    """`--why` in the subject, or else the mail's text."""
    robot = case.robot
    typed = subjects.reason_in(case.mail.untagged_subject) or case.own_words
    return members_words.reason(robot.templates.words[robot.settings.language], typed)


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
