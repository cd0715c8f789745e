"""Carries out a request by the same code as the command of its name."""

from collections.abc import Callable, Iterable
from typing import cast

from mailbot import times
from mailbot.committee import attention, calendars, retries, revising
from mailbot.committee.by_mail.requests import Request
from mailbot.contest.decisions import Correction, Decision, Kind
from mailbot.contest.rankings import ranking
from mailbot.errors import MailbotError, UsageError
from mailbot.mail.outgoing import Attachment
from mailbot.render import tables
from mailbot.render.blocks import Text
from mailbot.render.letters import report, tasks
from mailbot.render.letters.actions import Effect, Sentence
from mailbot.render.letters.answers import CHOICES
from mailbot.robot import Robot
from mailbot.rounds import deciding, overview, releases
from mailbot.rounds.deciding import Applied
from mailbot.rounds.releases import Corrections, Mailing
from mailbot.season import awards, enquiry, new_year

_LARGEST_ATTACHED = 15 * 2**20


def _applied(applied: Applied) -> Effect:
    decision = applied.decision
    key, undo = ("undone", []) if decision.undone else ("decided", [f"undo {decision.id}"])
    said: list[Sentence] = [(key, {"number": decision.id})]
    said += [("waits", {})] if applied.waits_in else []
    return Effect(said, applied.round, None if applied.waits_in else applied.changes, undo)


def _mailed(mailings: Iterable[Mailing], *, dry_run: bool = False) -> list[Sentence]:
    mailings = list(mailings)
    unknown = ", ".join(mailing.call for mailing in mailings if not mailing.recipient)
    said: list[Sentence] = [
        ("would_mail" if dry_run else "mailed", {"count": sum(bool(m.recipient) for m in mailings)})
    ]
    return [*said, ("no_address", {"calls": unknown})] if unknown else said


def _decide(robot: Robot, request: Request, who: str, why: str) -> Effect:
    kind, values = cast(Kind, request.verb.removeprefix("decide ")), request.values
    if "receipt" in values:
        fields = {name: values.get(name) for name in ("call", "locator", "band", "category")}
        clock = request.number("clock") if "clock" in values else None
        value = Correction(**fields, clock=clock) if kind == "correct" else None
        return _applied(deciding.about_log(robot, Decision(kind, who, why, value, receipt=request.number("receipt"))))
    decision = Decision(kind, who, why, None, request["contest"], request["round"])
    if kind == "extend":
        return _applied(deciding.extend(robot, decision, request["deadline"]))
    line = request.number("line") if "line" in values else None
    return _applied(deciding.about_entry(robot, decision, request["call"], values.get("to"), line, values.get("band")))


def _undo(robot: Robot, request: Request, who: str, why: str) -> Effect:
    return _applied(deciding.undo(robot, request.number("decision"), who, why))


def _dismiss(robot: Robot, request: Request, who: str, why: str) -> Effect:
    attention.dismiss(robot, [request["item"]], who)
    return Effect([("dismissed", {"item": request["item"]})])


def _resend(robot: Robot, request: Request, who: str, why: str) -> Effect:
    mail = retries.resend(robot, request.number("mail"), request.values.get("to"))
    return Effect([("resent", {"recipient": mail.recipient})])


def _replay(robot: Robot, request: Request, who: str, why: str) -> Effect:
    retries.replay(robot, request.number("message"))
    return Effect([("replayed", {"number": request["message"]})])


def _release(robot: Robot, request: Request, who: str, why: str) -> Effect:
    contest = robot.contest(request["contest"])
    round_ = contest.round(request["round"])
    changes = releases.release(robot, contest, round_, dry_run=False, force="force" in request.values)
    said = _mailed(releases.send_reports(robot, contest, round_.id, dry_run=False))
    return Effect([("released", {}), *said], (contest.id, round_.id), changes or None)


def _rescore(robot: Robot, request: Request, who: str, why: str) -> Effect:
    contest, flags = robot.contest(request["contest"]), request.values
    key = (contest.id, contest.round(request["round"]).id)
    notify: Corrections = "all" if "notify" in flags else "scores" if "notify-scores" in flags else None
    done = revising.rescore(robot, contest, key[1], notify=notify, dry_run="dry-run" in flags)
    return Effect([("dry_run", {})] if "dry-run" in flags else _mailed(done.mailings), key, done.changes)


def _new_year(robot: Robot, request: Request, who: str, why: str) -> Effect:
    if not 1970 <= (year := request.number("year")) < 2200:
        raise UsageError(f"{year} is not a year of this contest.")
    contest = new_year.add(robot, robot.contest(request["contest"]), year)
    entered = sum(receipt.log.round is not None for receipt in calendars.enter_waiting(robot))
    rounds = [(contest, round_) for round_ in contest.rounds.values()]
    return Effect([("new_year", {"contest": contest.title, "count": entered})], calendar=rounds)


def _diplomas(robot: Robot, request: Request, who: str, why: str) -> Effect:
    mailings = awards.send_diplomas(robot, robot.contest(request["contest"]), dry_run=request.only_reads)
    return Effect(_mailed(mailings, dry_run=request.only_reads))


def _enquiry(robot: Robot, request: Request, who: str, why: str) -> Effect:
    addresses = enquiry.addresses_in(request.values.get("to", "").replace(",", " ").split())
    mailings = enquiry.send(robot, robot.contest(request["contest"]), addresses, dry_run=request.only_reads)
    return Effect(_mailed(mailings, dry_run=request.only_reads))


def _prize_reply(robot: Robot, request: Request, who: str, why: str) -> Effect:
    winner, choice = request["winner"].upper(), request["choice"].lower()
    if choice not in CHOICES:
        raise UsageError(f"{request['choice']} is none of the choices {', '.join(CHOICES)}.")
    enquiry.record_choice(robot, robot.contest(request["contest"]), winner, choice, who)
    return Effect([("chosen", {"winner": winner, "choice": choice})])


def _results(robot: Robot, request: Request, who: str, why: str) -> Effect:
    contest = robot.contest(request["contest"])
    round_ = contest.round(request["round"])
    entries = overview.ranked(robot, contest, round_.id)
    state = overview.state(round_, robot.archive.results.round(contest.id, round_.id), times.now())
    file = Attachment(f"{contest.id}-{round_.id}.csv", "text/csv", tables.results(entries).as_csv_file())
    return Effect(
        [],
        shown=lambda words: [Text(words(f"state.{state}").capitalize()), tasks.ranking_table(words, entries)],
        attachments=[file],
    )


def _standings(robot: Robot, request: Request, who: str, why: str) -> Effect:
    contest = robot.contest(request["contest"])
    year = ranking.standings(contest, overview.season(robot, contest), overview.season_decisions(robot, contest))
    file = Attachment(f"{contest.id}-standings.csv", "text/csv", tables.standings(year).as_csv_file())
    return Effect([], shown=lambda words: [tasks.ranking_table(words, year)], attachments=[file])


def _report(robot: Robot, request: Request, who: str, why: str) -> Effect:
    contest = robot.contest(request["contest"])
    entry = overview.entry_of(robot, contest, contest.round(request["round"]), request["call"])
    detail, decisions = releases.grounds(robot, contest, entry)
    return Effect(
        [], shown=lambda words: [tasks.ranking_table(words, [entry]), *report.lists(words, detail, decisions)]
    )


def _original(robot: Robot, request: Request, who: str, why: str) -> Effect:
    number, archive = request.number("number"), robot.archive
    if "message" not in request.values:
        log = deciding.stored_log(robot, number)
        name, data = log.name or f"log-{number}.txt", archive.logs.content(log.receipt)
    elif archive.messages.get(number):
        name, data = f"message-{number}.eml", archive.messages.raw(number)
    else:
        raise UsageError(f"There is no message {number}.")
    if len(data) > _LARGEST_ATTACHED:
        raise MailbotError(f"It is too large for a mail. On the robot's machine: mailbot {request.text} --output FILE")
    return Effect([("attached", {"name": name})], attachments=[Attachment(name, "application/octet-stream", data)])


_ACTIONS: dict[str, Callable[[Robot, Request, str, str], Effect]] = {
    "decide": _decide,
    "undo": _undo,
    "dismiss": _dismiss,
    "resend": _resend,
    "replay": _replay,
    "release": _release,
    "rescore": _rescore,
    "new-year": _new_year,
    "diplomas": _diplomas,
    "enquiry": _enquiry,
    "prize-reply": _prize_reply,
    "results": _results,
    "standings": _standings,
    "report": _report,
    "original": _original,
}


def run(robot: Robot, request: Request, who: str, why: str) -> Effect:
    """Raises MailbotError, and has then changed nothing."""
    with robot.archive.connection.snapshot():
        return _ACTIONS[request.verb.split()[0]](robot, request, who, why)
