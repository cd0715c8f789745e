"""`submit`: files, folders and saved messages, entered without any mail."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import islice
from pathlib import Path

from mailbot import times
from mailbot.contest.edition import Contest
from mailbot.contest.judge import Envelope
from mailbot.desk import extraction, filing, rescoring
from mailbot.desk.extraction import Judged, Parcel
from mailbot.desk.office import Desk
from mailbot.desk.rescoring import Key
from mailbot.logs.model import Finding
from mailbot.render.receipt import Filed

_BATCH = 40  # files to a transaction: few commits, and the daemon never waits long


@dataclass
class Submitted:
    path: Path
    filed: list[Filed] = field(default_factory=list)
    is_repeat: bool = False
    problem: Finding | None = None  # why it holds no log


def expand(paths: Iterable[Path]) -> list[Path]:
    return [
        file
        for path in paths
        for file in (sorted(p for p in path.rglob("[!.]*") if p.is_file()) if path.is_dir() else [path])
    ]


def _open(path: Path, received: datetime, contests: Sequence[Contest]) -> tuple[Parcel, list[Judged]]:
    parcel = extraction.open_file(path)
    envelope = Envelope("", parcel.subjects, received)
    return parcel, [extraction.judged(file, envelope, contests) for file in parcel.found.logs]


def submit(desk: Desk, paths: Iterable[Path], received: datetime) -> Iterator[Submitted]:
    archive, contests, remaining = desk.archive, desk.contests(), iter(paths)
    while batch := [(path, _open(path, received, contests)) for path in islice(remaining, _BATCH)]:
        done = []
        with archive.transaction():
            for path, (parcel, judged) in batch:
                if parcel.problem:
                    done.append(Submitted(path, problem=parcel.problem))
                    continue
                # The same file at another time is another submission: it may be meant to count again.
                message = archive.messages.add(parcel.raw, received, "by_hand", salt=times.iso(received) + path.name)
                if message is None:
                    done.append(Submitted(path, is_repeat=True))
                    continue
                archive.messages.update(message.id, state="done", sender=parcel.sender, subject=path.name)
                filed = filing.file_logs(archive, message, filing.Sender(parcel.sender), judged, contests)
                done.append(Submitted(path, filed))
        yield from done


def check_again(desk: Desk, keys: Iterable[Key]) -> list[Key]:
    """Those of the rounds that have been cross-checked. Returns the released ones, which are left as they are."""
    records = {key: desk.archive.results.round(*key) for key in sorted(keys)}
    rescoring.rescore(desk, [key for key, record in records.items() if record.checked and not record.released])
    return [key for key, record in records.items() if record.released]
