"""The end of a season: prize lists, draws and diplomas."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from mailbot import times
from mailbot.contest import prizes, ranking
from mailbot.contest.decisions import Decision
from mailbot.contest.edition import Contest
from mailbot.contest.entry import Entry
from mailbot.contest.prizes import Award
from mailbot.desk import rounds
from mailbot.desk.office import Desk
from mailbot.desk.rounds import Posting
from mailbot.errors import MailbotError, UsageError
from mailbot.mail.outgoing import Attachment
from mailbot.render import answers, diploma
from mailbot.render.wording import languages_for


def unfinished(desk: Desk, contest: Contest) -> list[str]:
    """The rounds that are still to come, or have entries and are not released."""
    records, now = desk.archive.results.rounds(contest.id), times.now()
    with_entries = {entry.round for entry in desk.archive.results.entries(contest.id)}
    return [
        r.id
        for r in contest.rounds.values()
        if now <= r.deadline or (r.id in with_entries and not records[r.id].released)
    ]


def require_finished(desk: Desk, contest: Contest) -> None:
    if left := unfinished(desk, contest):
        listed = ", ".join(left[:5]) + (" and more" if len(left) > 5 else "")
        raise MailbotError(f"The season is not over. Still to be held or released: {listed}.")


def _last_years_winners(desk: Desk, contest: Contest) -> set[tuple[str, str]]:
    return {
        (earlier.rules.categories[row.category].band, row.station)
        for earlier in desk.contests()
        if (earlier.series, earlier.rules.year + 1) == (contest.series, contest.rules.year)
        for row in ranking.standings(earlier, rounds.season(desk, earlier), rounds.season_decisions(desk, earlier))
        if row.rank == 1 and row.category in earlier.rules.categories
    }


def awards(desk: Desk, contest: Contest) -> list[Award]:
    season, decisions = rounds.season(desk, contest), rounds.season_decisions(desk, contest)
    return prizes.awards(contest, season, decisions, _last_years_winners(desk, contest))


def draw(desk: Desk, contest: Contest, decision: Decision, seed: str) -> Decision:
    if not contest.rules.draws:
        raise UsageError(f"{contest.id} has no [[draws]] in its contest file.")
    require_finished(desk, contest)
    with desk.archive.transaction():
        for held in desk.archive.decisions.in_force(contest=contest.id, kind="draw"):
            if held.value["seed"] == seed:
                return held
            raise MailbotError(f"The draw has been held. `mailbot undo {held.id}` withdraws it, on the record.")
        outcome = prizes.draw(contest, rounds.season(desk, contest), seed)
        return desk.archive.decisions.add(replace(decision, contest=contest.id, value=outcome))


def address_of(desk: Desk, contest: Contest, season: Sequence[Entry], station: str) -> str:
    own = (entry for entry in reversed(season) if entry.station == station)
    return next(filter(None, (rounds.contact(desk, contest, entry) for entry in own)), "")


def diplomas(desk: Desk, contest: Contest) -> Iterator[tuple[Award, Attachment]]:
    design = diploma.load_design(desk.folder)
    for award in awards(desk, contest):
        if award.award == "diploma":
            words = desk.press.words[languages_for(award.winner)[0]]
            yield award, diploma.diploma(words, design, contest, award, desk.settings.name)


def send_diplomas(desk: Desk, contest: Contest, *, dry_run: bool) -> Iterator[Posting]:
    """One mail to each station. It gets another only if what its diplomas say has changed."""
    require_finished(desk, contest)
    season = rounds.season(desk, contest)
    for station, own in ranking.grouped(diplomas(desk, contest), lambda pair: pair[0].winner).items():
        said = str([(award.ranking, award.rank, str(award.score)) for award, _ in own])
        key = f"diploma:{contest.id}:{station}:{hashlib.sha256(said.encode()).hexdigest()[:16]}"
        if desk.archive.outbox.find(key=key):
            continue
        write = partial(answers.diploma_letter, contest=contest, call=station, diplomas=[pdf for _, pdf in own])
        mail, recipient = desk.press.mail(write, languages_for(station)), address_of(desk, contest, season, station)
        if recipient and not dry_run:
            desk.post(key, recipient, mail)
        yield Posting(station, recipient, mail.subject)
