"""The door's pages, set in the site's frame."""

import re
import secrets
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from mailbot import times
from mailbot.contest.entries import selection
from mailbot.contest.judging import round_choice
from mailbot.render.blocks import Banner, Link, Text
from mailbot.render.letters import notices, receipt
from mailbot.render.letters.receipt import Receipt
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.site import layout
from mailbot.site.blocks import Buttons, SiteBlock, Title
from mailbot.site.layout import Page
from mailbot.site.pages import rounds
from mailbot.store.tables.logs import StoredLog
from mailbot.web import drafts, header_form, log_view, posted
from mailbot.web.drafts import Draft, Drafts
from mailbot.web.header_form import Input
from mailbot.web.log_view import LogView
from mailbot.web.posted import Opened, Posted
from mailbot.web.uploads import Entered

UPLOAD, RECEIVED = "upload.html", "received.html"
ASSETS = ("upload.css", "upload.js")
_PAPER_FIELDS = [Input(name, f"{name}-{drafts.PAPER}", "", None, "", False) for name in ("call", "locator", "power")]
_LISTED = timedelta(days=14)


def _told_at_their_lines(draft: Draft) -> list[str]:
    """The codes of the converter's findings that the page shows beside the original's lines, and so not again."""
    return ["line_left_out", "more_left_out", *(finding.code for finding in draft.in_original)]


class Pages:
    def __init__(self, robot: Robot, words: Wording) -> None:
        self._robot, self._words = robot, words

    def _page(self, template: str, title: str, path: str = UPLOAD, **values: object) -> str:
        """Sets a form in the site's frame.

        A committee's own frame knows no forms, so it is given a placeholder, which the form then replaces.
        """
        words = self._words
        mark = secrets.token_hex(8)
        frame = layout.render(self._robot, Page(path, title, [Text(mark)], script="upload.js"), words)
        links = {name: words.page(f"{name}.html") for name in ("upload", "received")}
        body = self._robot.templates.fill(f"web/{template}.html", words=words, links=links, **values)
        sheet = '<link rel="stylesheet" href="upload.css">\n'
        return re.sub(rf"<p[^<>]*>{mark}</p>|{mark}", lambda _: sheet + body, frame, count=1)

    def _places(self, now: datetime) -> dict[str, str]:
        return {
            drafts.place_key(place): (
                f"{place.contest.rules.name} {self._words.radio_band(place.band or '')}, "
                f"{self._words.day(place.round.start)}"
            )
            for place in drafts.places_to_type(self._robot.contests(), now)
        }

    def form(self, megabytes: int, now: datetime, remarks: Sequence[str] = ()) -> str:
        words = self._words
        open_rounds = [
            words("web.open_round", round=words.round(contest, round_), deadline=round_.deadline)
            for contest, round_, _ in round_choice.every_round(self._robot.contests())
            if round_.is_open(now)
        ]
        values = {"open_rounds": open_rounds, "places": self._places(now), "megabytes": megabytes, "remarks": remarks}
        return self._page("form", words("web.title"), UPLOAD, own_fields=_PAPER_FIELDS, **values)

    def left_out(self, opened: Opened, made: Drafts) -> list[str]:
        words = self._words
        whys = [(name, words.finding(finding)) for name, finding in opened.left_out]
        whys += [(file.name, words("web.spare")) for file in made.spare]
        said = [words("web.left_out", file=name or words("receipt.pasted"), why=why) for name, why in whys]
        return said + [remark(words) for remark in receipt.about_files([], opened.found.others, [])]

    def _about_source(self, view: LogView, draft: Draft) -> None:
        if draft.source:
            # A typed line that was left out is a QSO lost, unless it is seen before the score.
            among = view.to_fix if draft.has_lost_lines else view.others
            among[:0] = log_view.problems(self._words, "web.not_converted", "warn", draft.in_original, draft.found)
            view.download = draft.file.name, log_view.data_address("application/octet-stream", draft.file.data)

    def _notes(self, draft: Draft, now: datetime) -> Iterator[str]:
        words, round_ = self._words, draft.judged.round
        if draft.practice:
            if not selection.lacks_calendar(draft.judged):
                yield words("web.practice")
            yield from (words.finding(f) for f in draft.judged.errors if f.code in ("no_round", "no_calendar"))
        if draft.source:
            yield words("web.converted")
        elif draft.could_not_be_converted(self._robot.contests()):
            yield words("web.nothing_to_convert")
        if round_ and round_.deadline < now:
            yield words("web.would_be_late", deadline=round_.deadline)

    def _draft(self, draft: Draft, now: datetime, png: bytes | None) -> LogView:
        words, judged = self._words, draft.practice or draft.judged
        # An empty field that waits to be filled in is no error yet.
        blanks = [finding.code for finding in judged.errors] if draft.only_lacks_answers else []
        converted = [finding.code for finding in judged.findings if finding.code.startswith("converted_")]
        told_otherwise = [*blanks, *converted, *_told_at_their_lines(draft)]
        view = log_view.of(words, judged, draft.file, png, told_otherwise=told_otherwise)
        view.notes = list(self._notes(draft, now))
        view.is_converted = draft.source is not None
        view.inputs = list(header_form.inputs(words, draft.key, judged, draft.answers, draft.fixed))
        view.other_rounds = {drafts.round_key(one): words.round(one.contest, one.round) for one in draft.also_in}
        self._about_source(view, draft)
        return view

    def _verdict(self, logs: Sequence[Draft], now: datetime, *, bad_address: bool) -> Banner:
        words = self._words
        not_sent = words("web.not_sent")
        if bad_address or any(draft.answers.faulty for draft in logs):
            return Banner([words("web.bad_email" if bad_address else "web.mend_faults")], "bad")
        if all(draft.is_sound for draft in logs):
            is_late = any(draft.judged.round and draft.judged.round.deadline < now for draft in logs)
            is_ready = not is_late and not any(draft.has_lost_lines for draft in logs)
            return Banner([not_sent, words("web.ready")] if is_ready else [not_sent], "warn")
        if all(draft.practice for draft in logs):
            return Banner([not_sent], "warn")
        if all(draft.is_sound or draft.only_lacks_answers for draft in logs):
            return Banner([not_sent, words("web.fill_in")], "warn")
        return Banner([not_sent, words("web.not_ready")], "bad")

    def preview(self, post: Posted, opened: Opened, made: Drafts, now: datetime, *, bad_address: bool = False) -> str:
        maps = made.draw_maps(self._robot.folder)
        originals = dict.fromkeys(draft.found.as_sent for draft in made.logs if draft.key != drafts.PAPER)
        return self._page(
            "preview",
            self._words("web.preview"),
            banner=self._verdict(made.logs, now, bad_address=bad_address),
            remarks=self.left_out(opened, made),
            logs=[self._draft(draft, now, maps.get(draft.file)) for draft in made.logs],
            carried=list(map(posted.carried, originals)),
            paper=post.paper,
            places=self._places(now) if post.paper else {},
            form=post.form,
            is_sound=all(draft.is_sound for draft in made.logs),
            bad_address=bad_address,
        )

    def _entered(self, one: Receipt, entered: Entered, made: Drafts) -> LogView:
        words = self._words
        file = self._robot.archive.logs.file(one.log)
        draft = next((draft for draft in made.logs if draft.file == file), None)
        told = _told_at_their_lines(draft) if draft else []
        view = log_view.of(words, one.judged, file, entered.maps.get(file), one.log, told)
        if len(entered.receipts) > 1:
            view.title += f": {words(f'status.{one.log.status}')}"
        view.notes = list(receipt.standing(words, one))
        if one.entry_total:
            view.notes.append(words("receipt.entry_total", total=one.entry_total))
        if draft:
            self._about_source(view, draft)
        return view

    def receipt(self, entered: Entered, opened: Opened, made: Drafts) -> str:
        words, address = self._words, entered.receipts[0].log.sender
        remarks = [remark(words) for remark in receipt.about_files(entered.receipts, [], [])]
        if entered.is_repeat:
            remarks.append(words("web.repeat"))
        contests = [one.judged.contest for one in entered.receipts if one.log.status == "accepted"]
        closing = [words("receipt.provisional")] if contests else []
        if any(contest and contest.rules.entries.resubmission == "last" for contest in contests):
            closing.append(words("web.resend"))
        return self._page(
            "receipt",
            words("web.receipt"),
            banner=receipt.verdict(words, entered.receipts),
            mailed=words("web.mailed", address=address) if entered.is_mailed else words("web.not_mailed"),
            remarks=remarks + self.left_out(opened, made),
            logs=[self._entered(one, entered, made) for one in entered.receipts],
            closing=closing,
        )

    def question(self, code: str, log: StoredLog) -> str:
        """The page that asks to confirm a held log. It says no more about that log than the mail did."""
        letter = notices.please_confirm(self._words, log, self._robot.contests(), "", 0)
        title = self._words("confirm.title")
        path = f"confirm-{code}.html"
        return self._page("confirm", title, path, banner=letter.banner, text=letter.blocks[0])

    def confirmed(self, log: StoredLog) -> str:
        letter = notices.confirmed(self._words, log, self._robot.contests())
        return self._with_links(letter.subject, [letter.banner, *letter.blocks])

    def message(self, title: str, text: str, folder: str = "") -> str:
        return self._with_links(title, [Banner([text], "bad")], folder)

    def _with_links(self, title: str, blocks: Sequence[SiteBlock], folder: str = "") -> str:
        words = self._words
        links = Buttons([Link(words("web.title"), UPLOAD), Link(words("web.received"), RECEIVED)])
        return layout.render(self._robot, Page(folder + UPLOAD, title, [*blocks, links]), words)

    def received(self, now: datetime) -> str:
        """The page of logs received, straight from the database. It includes the logs that belong to no round."""
        words, logs = self._words, self._robot.archive.logs
        blocks: list[SiteBlock] = [Text(words("web.received_note")), Buttons([Link(words("web.title"), UPLOAD)])]
        since = times.iso(now - _LISTED)
        with_news = logs.rounds_with_news(since)
        places = sorted(
            round_choice.every_round(self._robot.contests()), key=lambda place: place.round.start, reverse=True
        )
        for contest, round_, _ in places:
            if round_.is_open(now) or (contest.id, round_.id) in with_news:
                blocks.append(Title(words.round(contest, round_)))
                blocks.append(rounds.logs_received(words, logs.where(contest=contest.id, round=round_.id)))
        unplaced = [log for log in logs.where(contest=None, round=None) if log.stored >= since]
        if unplaced:
            blocks += [Title(words("web.unplaced")), rounds.logs_received(words, unplaced)]
        return layout.render(self._robot, Page(RECEIVED, words("web.received"), blocks), words)
