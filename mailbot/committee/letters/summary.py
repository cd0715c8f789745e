"""The round's mail and the weekly summary. Each has rounds to release, as many decisions as fit, and then news."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from mailbot.committee.actions.base.action import Action, Buttons
from mailbot.committee.actions.results import Results
from mailbot.committee.agenda import Item
from mailbot.committee.briefing import Briefing, RoundNews
from mailbot.committee.letters import budget, news
from mailbot.committee.letters.agenda_items import ItemWriter
from mailbot.committee.letters.budget import Limit
from mailbot.render.blocks import Banner, Block, Code, Heading, Letter, Text
from mailbot.render.wording import Wording
from mailbot.rounds.scores import Key

_MOST_ROUNDS_IN_FULL = 2  # where more wait for their release, the opening names only their winners
_MOST_CALLS = 12


def _state(words: Wording, about: RoundNews) -> str:
    ranked = sum(entry.rank is not None for entry in about.entries)
    logs = about.logs.total() - about.logs["replaced"]
    waiting = words("summary.waiting" if about.waiting else "summary.none_waiting", count=about.waiting)
    return f"{words('summary.state', logs=logs, ranked=ranked)} {waiting}"


@dataclass
class SummaryLetter:
    """Builds one summary mail. It collects blocks as it goes, so call `write` only once."""

    words: Wording
    buttons: Buttons | None  # None for the terminal, which has room for everything
    briefing: Briefing
    rest: Callable[[str], Action]  # given an item's name, the action that asks for the items from there on

    def __post_init__(self) -> None:
        self._is_weekly = self.briefing.since is not None
        only_round = None if self._is_weekly else self.briefing.rounds[0].where
        self._writer = ItemWriter(self.words, self.buttons, only_round)
        self._blocks: list[Block] = []

    def write(self, start: str = "") -> Letter:
        """Writes the letter. With `start` it has only the items from that one on, or all items if that one is gone."""
        opened = self._open()
        items = [item for item in self.briefing.items if not any(item is one for one in opened)]
        if start:
            return self._continuation(items, start)
        self._add_items(items)
        self._add_notes()
        self._add_news({item.first.round_key for item in opened})
        if self.briefing.remarks:
            self._blocks.append(Text(" ".join(map(self.words, self.briefing.remarks))))
        self._add_help(items)
        subject, banner = self._weekly_head() if self._is_weekly else self._round_head()
        return Letter(subject, banner, self._blocks, attachments=news.attachments(self.words, self.briefing))

    def _continuation(self, items: Sequence[Item], start: str) -> Letter:
        names = [item.first.name for item in items]
        items = items[names.index(start) :] if start in names else items
        self._blocks = []
        self._add_items(items)
        self._add_help(items)
        subject = self.words("summary.rest_subject" if items else "summary.clear", count=len(items))
        return Letter(subject, Banner([subject], "warn" if items else "good"), self._blocks)

    def _add(self, blocks: Sequence[Block], limit: Limit) -> bool:
        """Adds all of these blocks, or none if they do not fit. Returns whether they did."""
        fits = self.buttons is None or limit.allows([*self._blocks, *blocks])
        if fits:
            self._blocks += blocks
        return fits

    def _open(self) -> list[Item]:
        """Opens the mail with the rounds that wait for release, and returns those that fitted. The rest come later."""
        about = {one.where.key: one for one in self.briefing.rounds}
        releases = [
            (i, about[i.first.where.key]) for i in self.briefing.items if i.first.kind == "release" and i.first.where
        ]
        releases.sort(key=lambda pair: pair[1].where.round.deadline)
        in_full = len(releases) <= _MOST_ROUNDS_IN_FULL
        opened = []
        for item, round_news in releases:
            if not self._add(list(self._release(item, round_news, in_full=in_full)), budget.OPENING):
                break
            opened.append(item)
        return opened

    def _release(self, item: Item, about: RoundNews, *, in_full: bool) -> Iterator[Block]:
        words, task = self.words, item.first
        sentences = [task.text(words, words.round(*about.where))]
        if self._is_weekly:
            sentences.append(_state(words, about))
        winners = [entry.call for entry in about.entries if entry.rank == 1]
        if winners and not in_full:
            sentences.append(words("summary.winners", calls=", ".join(words.at_most(winners, _MOST_CALLS))))
        yield Text(" ".join(sentences))
        if in_full:
            yield from news.top_places(words, about.entries)
        release = task.actions[0]
        label = f"{release.label(words)}: {words.round(*about.where)}" if self._is_weekly else ""
        yield from self._writer.offer(release, label)
        if in_full and self.buttons:
            yield from self._writer.offer(Results(*about.where.key))

    def _add_items(self, items: Sequence[Item]) -> None:
        """Adds as many items as fit.

        The first always goes in, so the button for the rest never brings the same mail.
        """
        previous = None
        for position, item in enumerate(items):
            blocks: list[Block] = []
            if previous is None or previous.weight != item.weight:
                blocks.append(Heading(self.words(f"weight.{item.weight.name.lower()}")))
            if len(item.like) > 1 and (previous is None or previous.like is not item.like):
                blocks += self._writer.like_items([one for one in items[position:] if one.like is item.like])
            blocks += self._writer.item(item)
            if not self._blocks:
                self._blocks += blocks
            elif not self._add(blocks, budget.DECISIONS):
                self._offer_rest(items[position:])
                return
            previous = item

    def _offer_rest(self, items: Sequence[Item]) -> None:
        self._blocks.append(Heading(self.words("summary.rest_subject", count=len(items))))
        label = self.words("button.rest", count=len(items))
        self._blocks += self._writer.offer(self.rest(items[0].first.name), label)

    def _add_notes(self) -> None:
        """Counts the tasks that need no decision. Logs that do not count are named, so that none is lost unnoticed."""
        words, notes = self.words, self.briefing.notes
        if not notes:
            return
        sentences = [words("summary.notes", count=len(notes))]
        left_out = list(dict.fromkeys(str(task.values["call"]) for task in notes if task.leaves_a_log_out))
        if left_out:
            sentences.append(words("summary.left_out", calls=", ".join(words.at_most(left_out, _MOST_CALLS))))
        if self.buttons:
            sentences.append(words("summary.notes_attached", name=words("summary.notes_file")))
        self._blocks += [Heading(words("weight.note")), Text(" ".join(sentences))]
        if self.buttons is None:
            self._blocks.append(Code("mailbot summary --notes"))

    def _add_news(self, in_opening: set[Key | None]) -> None:
        sections = [
            list(news.about_round(self.words, about, with_places=about.where.key not in in_opening))
            for about in self.briefing.rounds
        ]
        sections += news.about_season(self.words, self.briefing)
        have_fitted = [self._add(section, budget.NEWS) for section in sections]
        if not all(have_fitted):
            self._blocks.append(Text(self.words("summary.more_attached")))

    def _add_help(self, items: Sequence[Item]) -> None:
        self._blocks += self._writer.any_decision()
        names = [item.first.name for item in items if item.first.kind != "failing"]
        if names and self.buttons is None:
            self._blocks += [Text(self.words("summary.dismiss"), small=True), Code(f"mailbot dismiss {names[0]}")]

    def _weekly_head(self) -> tuple[str, Banner]:
        words = self.words
        count = len(self.briefing.items)
        subject = words(
            "summary.subject" if count else "summary.subject_clear", day=self.briefing.now.date(), count=count
        )
        needed = words("summary.needed" if count else "summary.clear", count=count)
        if any(task.kind == "failing" for task in self.briefing.tasks):
            return subject, Banner([words("summary.failing"), needed], "bad")
        return subject, Banner([needed], "warn" if count else "good")

    def _round_head(self) -> tuple[str, Banner]:
        words, (about,) = self.words, self.briefing.rounds
        name = words.round(*about.where)
        if about.state == "provisional":
            subject = words("summary.closed_subject", round=name)
            return subject, Banner([name, words("summary.closed"), _state(words, about)])
        state = words(f"state.{about.state}")
        return f"{name}: {state}", Banner([f"{name}: {state}", _state(words, about)])
