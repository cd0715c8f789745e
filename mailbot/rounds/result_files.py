"""A released round and the year's standings as PDF and XLSX, for the site and for the release's confirmation."""

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.rankings import all_rankings, sections
from mailbot.mail.outgoing import Attachment
from mailbot.render import diploma, result_sheets
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.rounds import overview


def _files(robot: Robot, words: Wording, name: str, book: result_sheets.Book) -> list[Attachment]:
    from mailbot.render import (
        results_pdf,  # their libraries take half a second to load
        results_xlsx,
    )

    font = diploma.load_design(robot.folder).font
    return [
        Attachment(f"{name}.pdf", results_pdf.MEDIA_TYPE, results_pdf.write(words, book, font)),
        Attachment(f"{name}.xlsx", results_xlsx.MEDIA_TYPE, results_xlsx.write(book)),
    ]


def of_round(robot: Robot, words: Wording, contest: Contest, round_: Round) -> list[Attachment]:
    rankings = all_rankings.of_round(contest, overview.ranked(robot, contest, round_.id))
    return _files(robot, words, f"{contest.id}-{round_.id}", result_sheets.of_round(words, contest, round_, rankings))


def of_year(robot: Robot, words: Wording, contest: Contest) -> list[Attachment]:
    """The year's standings, counting released rounds only. There are no files before the first release."""
    season = overview.season(robot, contest, released_only=True)
    if not season:
        return []
    rankings = all_rankings.of_year(contest, season, overview.season_decisions(robot, contest))
    latest = contest.rounds[season[-1].round]
    book = result_sheets.of_year(words, contest, rankings, sections.standings(contest, season), latest)
    return _files(robot, words, f"{contest.id}-{words('standings.file_name')}", book)
