"""Reads the action that a mail's subject asks for, as a button wrote it or as a member has typed it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from mailbot import tokens
from mailbot.action_errors import ActionError, ActionUsageError, Worded
from mailbot.committee import round_names, typed_dates
from mailbot.committee.actions.base import registry
from mailbot.committee.actions.base.action import Action
from mailbot.committee.actions.base.fields import Argument, Attachments, Field, Flag, Option, OwnWords
from mailbot.committee.actions.base.ruling import LogRuling
from mailbot.radio import band, callsign
from mailbot.render.wording import Wording
from mailbot.render.wording_file import ENGLISH
from mailbot.robot import Robot
from mailbot.text import printable

Values = dict[str, object]  # by the name of an action's field

# What a phone's keyboard makes of quotation marks and hyphens.
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "«": '"', "»": '"', "‘": "'", "’": "'", "−": "-"})
_DASH_FOR_HYPHENS = re.compile(r"(?<!\S)[—–](?=[a-zA-Z])")
_DASH_FOR_MINUS = re.compile(r"(?<!\S)[—–](?=[0-9])")
_TOKEN = re.compile(rf"\[?{tokens.PATTERN.pattern}\]?", re.IGNORECASE)
_WORD = re.compile(r""""([^"]*)"|'([^']*)'(?!\S)|(--[\w-]+)=|(\S+)""")
_REASON = Field("why", Option(is_phrase=True), is_required=False)
_MOST_LOGS_OFFERED = 6
_PLACE = ("contest", "round")
_MOST_WORDS_IN_A_DATE = 7  # 28 dicembre 2026 alle ore 21:30 UTC


@dataclass
class Request:
    """What a subject asks for. The fields that come from the mail's body and attachments are still missing."""

    kind: type[Action]
    values: Values
    places: list[Values]  # the round or log that the subject means; several if it is ambiguous

    def actions(self, from_the_mail: Values) -> list[Action]:
        return [self.kind(**self.values, **place, **from_the_mail) for place in self.places]

    def outlines(self) -> list[Action]:
        """The actions with an empty text and no attachments, for when only their kind and round matter."""
        empty: Values = {field.name: "" for field in self.kind.fields() if isinstance(field.spec, OwnWords)}
        empty |= {field.name: () for field in self.kind.fields() if isinstance(field.spec, Attachments)}
        return self.actions(empty)


def without_token(subject: str) -> str:
    return " ".join(_TOKEN.sub(" ", subject).split())


def _words(subject: str) -> list[str]:
    text = without_token(subject).translate(_TYPOGRAPHY)
    text = _DASH_FOR_MINUS.sub("-", _DASH_FOR_HYPHENS.sub("--", text))
    words = ["".join(groups) for groups in _WORD.findall(text)]
    return words[1:] if words and words[0].lower() == "mailbot" else words


def reason_in(subject: str) -> str:
    """What follows --why, as in a command that was copied from the manual."""
    words = _words(subject)
    after = words[words.index(_REASON.option) + 1 :] if _REASON.option in words else []
    reason = " ".join(takewhile(lambda word: not word.startswith("--"), after))
    return printable(reason).strip(". …")


def _in_language(words: Wording, key: str) -> list[str]:
    names = (name.strip().lower() for name in words.sentences.get(f"command.{key}", "").split(","))
    return [name for name in names if name]


def _in_any_language(robot: Robot, key: str) -> list[str]:
    return [name for words in robot.templates.words.values() for name in _in_language(words, key)]


def names_of(robot: Robot, kind: type[Action]) -> list[str]:
    """Its own name, and those that the wording of any language gives it under [command]."""
    names = [kind.name, *_in_any_language(robot, kind.key())]
    if kind.name.startswith("decide "):
        names += [kind.key(), *(f"decide {name}" for name in names[1:])]
    return names


def _named(robot: Robot, words: Sequence[str]) -> list[tuple[type[Action], Sequence[str]]]:
    """The actions whose name the words begin with, each with the words after that name."""
    bare = [word.lower().strip(".,:!?") for word in words]
    if bare[:2] == ["decide", "undo"]:  # the button for any decision begins with "decide"
        words, bare = words[1:], bare[1:]
    found = []
    for kind in registry.by_name().values():
        names = (name.split() for name in names_of(robot, kind))
        lengths = [len(name) for name in names if bare[: len(name)] == name]
        if lengths:
            found.append((kind, words[max(lengths) :]))
    # "Classifica" alone means the year's, so an action that takes no round is tried first.
    return sorted(found, key=lambda pair: (len(pair[1]), any(field.name == "round" for field in pair[0].fields())))


def begins_like_one(robot: Robot, subject: str) -> bool:
    return bool(_named(robot, _words(subject)))


def takes_attachments(robot: Robot, subject: str) -> bool:
    kinds = (kind for kind, _ in _named(robot, _words(subject)))
    return any(isinstance(field.spec, Attachments) for kind in kinds for field in kind.fields())


def read(robot: Robot, subject: str) -> Request:
    """Reads the request in a subject, or raises ActionError."""
    error: ActionError = ActionUsageError("unknown_command")
    for kind, words in _named(robot, _words(subject)):
        try:
            return _request(robot, kind, words)
        except ActionError as raised:
            error = raised
    raise error


def _usage(words: Wording, kind: type[Action]) -> str:
    def translated(key: str, name: str) -> str:
        return name if words.language == ENGLISH else next(iter(_in_language(words, key)), name)

    parts = [translated(kind.key(), kind.name)]
    for field in kind.fields():
        if field.spec.terminal_only or not isinstance(field.spec, Argument | Option):
            continue
        text = "|".join(translated(choice, choice) for choice in field.spec.choices) or words.blank(field.metavar)
        if isinstance(field.spec, Option):
            text = field.option if isinstance(field.spec, Flag) else f"{field.option} {text}"
        parts.append(text if field.is_required else f"[{text}]")
    return " ".join(parts)


def _wrong(kind: type[Action]) -> ActionUsageError:
    return ActionUsageError("bad_subject", usage=Worded(lambda words: _usage(words, kind), kind.name))


def _spelt_as_a_command(robot: Robot, kind: type[Action], words: Sequence[str]) -> list[str]:
    """Translates words into the command's own spelling.

    For example, "importa soci" becomes `import members`, and "correggi 42 orario -60" becomes `decide correct 42
    --clock -60`.
    """
    spelt: dict[str, str] = {}
    for field in kind.fields():
        spelt |= {name: choice for choice in field.spec.choices for name in _in_any_language(robot, choice)}
        if issubclass(kind, LogRuling) and isinstance(field.spec, Option):  # elsewhere such a word may name a round
            spelt |= dict.fromkeys([field.name, *_in_any_language(robot, field.name)], field.option)
    has_options = any(word in spelt.values() for word in words if word.startswith("--"))
    return list(words) if has_options else [spelt.get(word.lower().rstrip(":"), word) for word in words]


def _receipts_of(robot: Robot, word: str) -> list[int]:
    """The receipts that a call stands for: those of the station's logs in the last round that it entered."""
    call = callsign.parse(word)
    logs = robot.archive.logs.where(station=call.station) if call.valid else []
    logs = [log for log in logs if log.status != "replaced"]
    return [log.receipt for log in logs if (log.contest, log.round) == (logs[-1].contest, logs[-1].round)]


def _request(robot: Robot, kind: type[Action], words: Sequence[str]) -> Request:
    values, arguments = _options(kind, _spelt_as_a_command(robot, kind, words))
    values.pop(_REASON.name, None)
    receipts = _receipts_of(robot, arguments[0]) if issubclass(kind, LogRuling) and len(arguments) == 1 else []
    if receipts:
        return Request(kind, values, [{"receipt": receipt} for receipt in receipts[-_MOST_LOGS_OFFERED:]])
    fields = [field for field in kind.fields() if isinstance(field.spec, Argument)]
    place_fields = [field for field in fields if field.name in _PLACE]
    place_words: list[str] = []
    if place_fields:
        first = fields.index(place_fields[0])
        place_words, arguments = _split_off_place(arguments, first, fields[first + len(place_fields) :])
    values |= _arguments(kind, [field for field in fields if field not in place_fields], arguments)

    request = Request(kind, values, [{}])
    if place_fields:
        _find_place(robot, request, place_fields, place_words)
    return request


def _options(kind: type[Action], words: Sequence[str]) -> tuple[Values, list[str]]:
    """Separates the options from the other words, and returns the options' values and those other words."""
    options = [field for field in kind.fields() if isinstance(field.spec, Option) and not field.spec.terminal_only]
    by_name = {field.option: field for field in (*options, _REASON)}
    values: Values = {}
    others = []
    left = list(words)
    while left:
        word = left.pop(0)
        field = by_name.get(word.lower())
        if not word.startswith("--"):
            others.append(word)
        elif field is None:
            raise _wrong(kind)
        elif isinstance(field.spec, Flag):
            values[field.name] = True
        else:
            before_next_option = next((n for n, one in enumerate(left) if one.startswith("--")), len(left))
            if not before_next_option:
                raise _wrong(kind)
            is_phrase = isinstance(field.spec, Option) and field.spec.is_phrase
            taken = before_next_option if is_phrase else 1
            value = field.read(" ".join(left[:taken]))
            del left[:taken]
            earlier = values.get(field.name)
            values[field.name] = (*(earlier if isinstance(earlier, tuple) else ()), value) if field.spec.many else value
    if any(field.is_required and field.name not in values for field in options):
        raise _wrong(kind)
    return values, others


def _split_off_place(words: list[str], first: int, later: Sequence[Field]) -> tuple[list[str], list[str]]:
    """Separates the words that name the contest and round from the other arguments.

    There may be any number of them. They come after the first `first` arguments, and before the `later` ones.
    """
    before, words = words[:first], words[first:]
    if later and isinstance(later[-1].spec, Argument) and later[-1].spec.is_day:
        words = _with_date_joined(words)
    call = []
    if later and later[0].name == "call":  # it is known by its form, so it may stand anywhere: rapporto IK3ZZZ 144
        call = [word for word in words if callsign.parse(word).valid and not band.parse(word)][:1]
        words = [word for word in words if word not in call]
    end = max(len(words) - len(later) + len(call), 0)
    return words[:end], [*before, *call, *words[end:]]


def _with_date_joined(words: list[str]) -> list[str]:
    for start in range(max(len(words) - _MOST_WORDS_IN_A_DATE, 0), len(words)):
        text = " ".join(words[start:])
        if typed_dates.is_one(text):
            return [*words[:start], text]
    for start in range(max(len(words) - 2, 0), len(words)):
        with_year = typed_dates.with_nearest_year(" ".join(words[start:]))
        if with_year:
            return [*words[:start], with_year]
    return words


def _arguments(kind: type[Action], fields: Sequence[Field], words: list[str]) -> Values:
    values: Values = {}
    for field in fields:
        if not words and field.is_required:
            raise _wrong(kind)
        if words and field.spec.many:
            values[field.name] = tuple(map(field.read, words))
            words = []
        elif words:
            values[field.name] = field.read(words[0])
            words = words[1:]
    if words:
        raise _wrong(kind)
    return values


def _find_place(robot: Robot, request: Request, fields: Sequence[Field], words: Sequence[str]) -> None:
    """Sets the contests or rounds that the words may mean.

    An action that only reads takes the likeliest round. One that changes something keeps all candidates, so that the
    member can be asked.
    """
    text = " ".join(words)
    needs_round = fields[-1].name == "round" and fields[-1].is_required
    if not words and not fields[0].is_required:
        return
    is_exact = len(fields) == len(words) == 2 and words[0].lower() in {contest.id for contest in robot.contests()}
    # This is a button's exact wording, and the round may since have been cancelled.
    if is_exact and round_names.ROUND_ID.fullmatch(words[1]):
        request.places = [{"contest": words[0].lower(), "round": words[1].lower()}]
        return

    contests = [] if needs_round else round_names.contests(robot, text)
    rounds = round_names.rounds(robot, text) if len(fields) == 2 and not contests else []
    if contests:
        request.places = [{"contest": contest.id} for contest in contests]
    elif rounds:
        request.places = [{"contest": contest.id, "round": round_.id} for contest, round_ in rounds]
    elif len(fields) == 2:
        raise ActionUsageError("unknown_round", words=text)
    else:
        raise ActionUsageError("which_contest", contests=", ".join(contest.id for contest in robot.contests()))
    if len(request.places) == 1:
        return

    only_reads = request.outlines()[0].only_reads
    if contests and only_reads:
        busy = {named.contest.id for named in round_names.latest_with_logs(robot)}
        request.places = [place for place in request.places if place["contest"] in busy] or request.places
    elif rounds:
        call = str(request.values.get("call", ""))
        likeliest = round_names.likeliest_to_read if only_reads else round_names.likeliest_to_change
        if request.kind.needs_logs:
            rounds = round_names.with_logs(robot, rounds)
        rounds = likeliest(robot, rounds, call)
        request.places = [{"contest": contest.id, "round": round_.id} for contest, round_ in rounds]
