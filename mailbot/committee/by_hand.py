"""`submit`: files, folders and saved messages, entered without any mail."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path

from mailbot import times
from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Arrival
from mailbot.intake import attachments, cores, judged_logs, submission, versions
from mailbot.logs.findings import Finding
from mailbot.logs.reader import LogFile
from mailbot.render.letters.receipt import Receipt
from mailbot.robot import Robot
from mailbot.store.tables.logs import Form
from mailbot.store.tables.messages import Message
from mailbot.text import printable

_BATCH = 80  # Files are stored this many to a transaction, so that commits are few and the daemon never waits long.
_BATCH_BYTES = 8 * 2**20
_HELPERS_ROOM = 16 * 2**20  # larger files are read one at a time, to spare memory


@dataclass
class Submitted:
    path: Path
    receipts: list[Receipt] = field(default_factory=list)
    left_out: list[LogFile] = field(default_factory=list)
    is_repeat: bool = False
    problem: Finding | None = None  # why it holds no log


def expand(paths: Iterable[Path]) -> list[Path]:
    """Each folder is replaced by the files in it, hidden ones aside."""
    found = []
    for path in paths:
        if path.is_dir():
            found += sorted(inside for inside in path.rglob("[!.]*") if inside.is_file())
        else:
            found.append(path)
    return found


@dataclass
class _Read:
    """A file with its logs judged, in a form that a helper process can hand over quickly."""

    path: Path
    raw: bytes
    arrival: Arrival
    problem: Finding | None
    forms: dict[LogFile, Form]  # in the order in which to enter them
    left_out: list[LogFile]

    @property
    def size(self) -> int:
        return len(self.raw) + sum(len(file.data) for file in self.forms)


def _read(path: Path, received: datetime, contests: Sequence[Contest], room: int | None = None) -> _Read:
    opened = attachments.open_file(path, room)
    arrival = Arrival("hand", received, opened.subjects, opened.sender)
    choice = versions.choose(opened.found, arrival, contests)
    forms = {file: judged_logs.form_of(judged, contests) for file, judged in choice.logs.items()}
    return _Read(path, opened.raw, arrival, opened.problem, forms, [*choice.spare, *choice.older])


def _batches(found: Iterable[_Read], received: datetime, contests: Sequence[Contest]) -> Iterator[list[_Read]]:
    batch: list[_Read] = []
    size = 0
    for read in found:
        is_large = read.problem and read.problem.code.startswith("too_big")
        batch.append(_read(read.path, received, contests) if is_large else read)
        size += batch[-1].size
        if len(batch) == _BATCH or size > _BATCH_BYTES:
            yield batch
            batch.clear()
            size = 0
    yield batch


def _store(robot: Robot, read: _Read, received: datetime) -> Message | None:
    """Stores a file as a message, or returns None if it was already submitted with the same name and time.

    The same file with another time is a new submission, because it may be meant to count again.
    """
    messages = robot.archive.messages
    name = printable(read.path.name)  # a file's name need not be valid text
    message = messages.add(read.raw, received, "by_hand", salt=times.iso(received) + name)
    if message:
        messages.update(message.id, state="done", rule="by_hand", sender=read.arrival.sender, subject=name)
    return message


def _enter(robot: Robot, batch: list[_Read], received: datetime, contests: Sequence[Contest]) -> Iterator[Submitted]:
    """Enters a batch of files. Each step is done for the whole batch before the next, because that runs faster."""
    messages = [None if read.problem else _store(robot, read, received) for read in batch]
    judged = [
        {file: judged_logs.from_form(form, file.name, read.arrival, contests) for file, form in read.forms.items()}
        for read in batch
    ]
    for read, message, logs in zip(batch, messages, judged, strict=True):
        if message:
            receipts = submission.enter(robot, message, logs, contests, forms=read.forms)
            yield Submitted(read.path, receipts, read.left_out)
        else:
            yield Submitted(read.path, problem=read.problem, is_repeat=not read.problem)


def submit(robot: Robot, paths: Iterable[Path], received: datetime) -> Iterator[Submitted]:
    contests = robot.contests()
    with cores.results([partial(_read, path, received, contests, _HELPERS_ROOM) for path in paths]) as found:
        for batch in filter(None, _batches(found, received, contests)):
            with robot.archive.transaction():
                done = list(_enter(robot, batch, received, contests))
            yield from done
