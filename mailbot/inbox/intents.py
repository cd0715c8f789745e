"""What a person wants, going by their own words. In doubt it is a question for the committee."""

import re

from mailbot import tokens
from mailbot.contest.judging import name_rules
from mailbot.logs import reader
from mailbot.logs.reader import LogFile
from mailbot.mail import quoting
from mailbot.mail.incoming import Incoming
from mailbot.radio import callsign

_COMMANDS = {"status": "status", "stato": "status", "help": "help", "aiuto": "help"}
_LOG_WORD = re.compile(r"(?<![a-z])(?:logs?|edi|adif?)(?![a-z])", re.IGNORECASE)
_CONTEST_WORD = re.compile(r"\b[0-9]{1,2}[A-Z]{1,3}\b|[mg]hz\b|\b(?:144|432|1296|contest)\b", re.IGNORECASE)
_ENCLOSING = re.compile(r"\b(?:alleg|attach|enclos|ecco\b|here(?: is|'s)\b|invio (?:il|i) )", re.IGNORECASE)
_QUESTION = re.compile(r"\?|\b(?:domanda|question|info\w*|problem\w?|reclamo|complaint|errore?)\b", re.IGNORECASE)
_LINK = re.compile(r"https?://\S+", re.IGNORECASE)
_CLOUD = re.compile(
    r"https?://[\w.-]{0,80}(?:(?:drive|docs)\.google\.com|dropbox\.com|1drv\.ms|onedrive\.live\.com|sharepoint\.com"
    r"|wetransfer\.com|we\.tl|icloud\.com|mega\.nz|box\.com|jumbomail\.\w+)/",
    re.IGNORECASE,
)
_REQUEST = re.compile(
    r"\?|\b(?:vorrei|potete|potreste|chiedo|control ?log|check ?log|ritir\w+|cancell\w+|annull\w+"
    r"|c(?:an|ould) you|i would like|withdraw|erase|delete|remove)\b",
    re.IGNORECASE,
)
_GREETING = re.compile(r"\A(?:buon\w+|ciao|salve|hello|hi|good \w+)(?: a tutti| all)?\b\W*", re.IGNORECASE)
_YES = re.compile(r"yes|s[iìí]|ok|okay|conferm[oa]|confermato|confirm(?:ed)?")
_GOES_WITH_YES = re.compile(
    r"i|it|is|s|that|this|the|my|mine|me|was|new|log|please|accept|enter|thanks?|you|de|73"
    r"|[eè]|il|lo|mio|nuovo|sono|io|grazie|inseritelo|pure"
)
_NO = re.compile(r"\b(?:no|non|not|never|mai|ma|but)\b|n['’]t\b|\?", re.IGNORECASE)
_PROTEST = re.compile(
    r"\b(?:prim[oa]|first|errore|sbagli\w+|wrong|mistake|keep|tenete|altr[oi]|qualcuno|some(?:one|body))\b",
    re.IGNORECASE,
)
# A letter alone counts at the very start only, and not as the initial of a name.
_CHOICE = re.compile(
    r"(?<![\w(])\(?([a-d])\)|\b(?:opzione|option|scelta|choice|lettera|letter)\W{1,3}([a-d])\b"
    r"|\A\W*(?:scelgo(?: la)? |i choose )?([a-d]) ?(?:\.|\. ?(?:grazie|thank).*|[,;:!-].*)?$",
    re.IGNORECASE | re.MULTILINE,
)
_PROGRAMS_WORDS = 60  # in a signature and the head of a quotation
_FEW_WORDS = 8  # room for a greeting and a name


def token(mail: Incoming) -> str | None:
    return tokens.find(f"{mail.subject}\n{mail.body}")


def is_bare(mail: Incoming, added_words: list[str]) -> bool:
    """Whether it is a reply that adds no more than a mail program does, and nothing that could be a no."""
    added = " ".join(added_words)
    return mail.is_reply and len(added_words) < _PROGRAMS_WORDS and not (_NO.search(added) or _PROTEST.search(added))


def confirms(own_words: str, *, bare_too: bool) -> bool:
    """A yes, or with `bare_too` no words at all. Anything else may be a protest, and a person reads it."""
    text = tokens.PATTERN.sub("", own_words).strip("[] \n")
    first_line = _words(_GREETING.sub("", text).partition("\n")[0])
    others = [word for word in first_line if not _YES.fullmatch(word)]
    is_yes = len(others) < len(first_line) and all(map(_GOES_WITH_YES.fullmatch, others))
    return (bare_too and not text) or (is_yes and not _NO.search(text) and not _PROTEST.search(text))


def _words(text: str) -> list[str]:
    """In lower case, callsigns aside."""
    return [word for word in re.findall(r"[\w/]+", text.lower()) if not callsign.parse(word).valid]


def asks(mail: Incoming) -> bool:
    """Whether it opens with a question or a request. Further down come disclaimers that sound like one."""
    above_any_log = re.split(r"(?i)\[REG|<\w+:[0-9]", _LINK.sub("", mail.own_words)[:300])[0]
    return _REQUEST.search(above_any_log) is not None


def says_more(mail: Incoming) -> bool:
    """Than the one word or letter that the robot acts on."""
    return asks(mail) or len(_words(mail.own_words)) > _FEW_WORDS


def prize_choice(mail: Incoming) -> str | None:
    words = _GREETING.sub("", mail.own_words)
    matches = list(_CHOICE.finditer(words))
    letters = {letter.lower() for match in matches for letter in match.groups() if letter}
    is_hedged = "?" in words or re.search(r"(?i)\b(?:o|or|oppure|forse|maybe|perhaps)\b", words)
    if len(letters) != 1 or is_hedged or _NO.search(words[: matches[0].start()]):
        return None
    return letters.pop()


def command(mail: Incoming) -> str | None:
    """`status` or `help`, as the subject or the first line, alone or with a callsign."""
    for text in (mail.topic, mail.own_words.partition("\n")[0]):
        if (words := _words(text)) and all(word in _COMMANDS for word in words):
            return _COMMANDS[words[0]]
    return None


def _names_an_entry(text: str, contest_names: list[str]) -> bool:
    is_named = any(name.lower() in text.lower() for name in contest_names)
    has_context = is_named or _CONTEST_WORD.search(text) or name_rules.mentions_month(text)
    has_call, has_log = callsign.find_all(text), _LOG_WORD.search(text)
    return reader.is_named_as_log(text) or bool((has_call and has_context) or (has_log and (has_call or has_context)))


def is_submission(mail: Incoming, others: list[LogFile], contest_names: list[str]) -> bool:
    words = _LINK.sub("", mail.own_words)
    if _LOG_WORD.search(words) and (_ENCLOSING.search(words) or has_cloud_link(mail)) and "?" not in words:
        return True
    if _QUESTION.search(f"{mail.subject} {words}") or asks(mail):
        return False
    if any(_names_an_entry(file.name, contest_names) or _LOG_WORD.search(file.name) for file in others):
        return True
    # A reply has our own subject, which names a log whatever the reply says.
    is_brief = len(words) < 200 or others or has_cloud_link(mail)
    is_named = _names_an_entry(mail.subject, contest_names) or _LOG_WORD.fullmatch(mail.subject)
    return bool(is_named and is_brief and not mail.is_reply)


def has_cloud_link(mail: Incoming) -> bool:
    return any(_CLOUD.search(text[:20_000]) for _, one in mail.contents.walk() for text in one.texts)


def names_a_station(mail: Incoming) -> bool:
    """In its subject or a file's name, or by saying that a log is attached."""
    names = " ".join(file.name for file in mail.contents.files)
    says_so = _LOG_WORD.search(mail.own_words[:300]) and _ENCLOSING.search(mail.own_words[:300])
    return bool(callsign.find_all(f"{mail.subject} {names}") or _LOG_WORD.search(names) or says_so)


def names_a_round(mail: Incoming, contest_names: list[str]) -> bool:
    is_named = any(re.search(rf"\b{re.escape(name)}\b", mail.subject, re.IGNORECASE) for name in contest_names)
    return is_named or _LOG_WORD.search(mail.subject) is not None


def has_log_in_own_text(mail: Incoming) -> bool:
    return any(LogFile(quoting.split(text).own.encode("utf-8", "replace")).is_log for text in mail.contents.texts)


def calls_in_text(mail: Incoming) -> bool:
    return bool(callsign.find_all(_LINK.sub("", mail.own_words)[:500]))


def calls_named(mail: Incoming) -> list[str]:
    return [call.text for call in callsign.find_all(mail.subject)]
