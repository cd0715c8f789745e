"""What an action says about its work: sentences for either language, and data for the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass

from mailbot.render.tables import Rows
from mailbot.render.wording import Wording
from mailbot.rounds.changes import Change
from mailbot.rounds.releases import Mailing

_MOST_ALIKE = 8
_MOST_CALLS_NAMED = 20


class Sentence:
    """A wording key with its values. A value that depends on the language is a function of the Wording."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __call__(self, words: Wording) -> str:
        values = {name: value(words) if callable(value) else value for name, value in self.values.items()}
        return words(self.key, **values)


def first_few(said: Sequence[Sentence]) -> list[Sentence]:
    """The first sentences, and one that counts the rest. That keeps a confirmation short."""
    rest = len(said) - _MOST_ALIKE
    return [*said[:_MOST_ALIKE], Sentence("common.more", count=rest)] if rest > 0 else list(said)


@dataclass
class Listing:
    """Data for the terminal's standard output."""

    rows: Rows
    columns: str = ""  # the columns to show in a table, if all of them would be too wide
    empty: str = ""  # said if there are no rows


def listed_changes(changes: Sequence[Change]) -> Listing:
    columns = "round call rank_before rank total_before total why"
    return Listing(Rows.from_attributes(f"contest {columns}", changes), columns, empty="No result changed.")


def listed_mailings(mailings: Sequence[Mailing]) -> Listing:
    return Listing(Rows.from_attributes("call recipient subject", mailings))


def about_mailings(mailings: Sequence[Mailing], *, dry_run: bool) -> list[Sentence]:
    count = sum(bool(mailing.recipient) for mailing in mailings)
    said = [Sentence("action.would_mail" if dry_run else "action.mailed", count=count)]
    unknown = [mailing.call for mailing in mailings if not mailing.recipient]
    if unknown:

        def calls(words: Wording) -> str:
            return ", ".join(words.at_most(unknown, _MOST_CALLS_NAMED))

        said.append(Sentence("action.no_address", calls=calls))
    return said


def remarks_on_mailings(mailings: Sequence[Mailing], *, dry_run: bool) -> list[str]:
    count = sum(bool(mailing.recipient) for mailing in mailings)
    remarks = [f"Mails that would be sent: {count}." if dry_run else f"Mails queued for the robot to send: {count}."]
    unknown = [mailing.call for mailing in mailings if not mailing.recipient]
    if unknown:
        more = " and more" if len(unknown) > _MOST_CALLS_NAMED else ""
        remarks.append(f"No address is known for {', '.join(unknown[:_MOST_CALLS_NAMED])}{more}.")
    return remarks
