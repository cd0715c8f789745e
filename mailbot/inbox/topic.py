"""What a mail is about: whether it was meant to bring a log, and whether it concerns the contest at all."""

import re
from collections.abc import Sequence

from mailbot.contest.judging import name_rules
from mailbot.inbox import intents
from mailbot.inbox.intents import LINK
from mailbot.logs import reader
from mailbot.logs.reader import LogFile
from mailbot.mail import headers, quoting
from mailbot.mail.incoming import Incoming
from mailbot.radio import callsign

_LOG_WORD = re.compile(r"(?<![a-z])(?:logs?|edi|adif?)(?![a-z])", re.IGNORECASE)
_CONTEST_WORD = re.compile(r"\b[0-9]{1,2}[A-Z]{1,3}\b|[mg]hz\b|\b(?:144|432|1296|contest)\b", re.IGNORECASE)
_ENCLOSING = re.compile(
    r"\b(?:alleg|attach|enclos|ecco\b|here(?: is|'s)\b|(?:re|ri)?(?:invio|mando|trasmetto|spedisco) (?:il|i|anche) "
    r"|sending (?:you )?(?:my|the|our)\b)",
    re.IGNORECASE,
)
_SENT_EARLIER = re.compile(r"\b(?:avevo|ho|era|had|was|i) (?:già |already )?(?:allegat|attached)", re.IGNORECASE)
_FILE_WORD = re.compile(r"\b(?:file|allegato|attached)\b", re.IGNORECASE)
_DISPUTE = re.compile(r"\b(?:qso|collegament\w|prova|proof|evidence|ricorso|reclamo|appeal|valid\w?)\b", re.IGNORECASE)
_MISTAKE = re.compile(r"\b(?:corre[czgt]|rettific|sbagli|errat|giust|wrong|mistake|should be)|\w=\w", re.IGNORECASE)
_QUESTION = re.compile(r"\?|\b(?:domanda|question|info\w*|problem\w?|reclamo|complaint|errore?)\b", re.IGNORECASE)
_CLOUD = re.compile(
    r"https?://[\w.-]{0,80}(?:(?:drive|docs)\.google\.com|dropbox\.com|1drv\.ms|onedrive\.live\.com|sharepoint\.com"
    r"|wetransfer\.com|we\.tl|icloud\.com|mega\.nz|box\.com|jumbomail\.\w+)/",
    re.IGNORECASE,
)
_USUAL_CALL = re.compile(r"(?:[A-Z]{1,2}|[0-9][A-Z]|[A-Z][0-9])[0-9][A-Z]{2,3}")
# Only radio amateurs write the first kind. The second is in spam too, so it takes two of them.
_RADIO_WORD = re.compile(
    r"\b(?:qs[ol]|qr[bp]|qth|ww ?l(?:oc)?|locatore?|edi|adif|ft8|ssb|tornat[ae]|radioamator\w+"
    r"|(?:50|70|14[45]|432|1296) ?mhz|(?:\A|(?:il|del|nel|i|mio|my|our|a|un) )logs?(?![ -]?in\b))\b",
    re.IGNORECASE,
)
_COMPETITION_WORD = re.compile(
    r"\b(?:classific|partecip|portatile|portable|contest|categori|category|regolament|rules|scadenz|deadline|puntegg"
    r"|scor(?:e|ing)|risultat|results|standings|diplom|nominativ|callsign|potenza|antenn|sezion"
    r"|(?:posso|quando|can i|may i|when)\b(?=[^.!]*\?))",
    re.IGNORECASE,
)
_BRIEF = 200  # characters


def _names_a_contest(text: str, contest_names: Sequence[str]) -> bool:
    return any(re.search(rf"\b{re.escape(name)}\b", text, re.IGNORECASE) for name in contest_names)


def _names_an_entry(text: str, contest_names: Sequence[str]) -> bool:
    is_named = any(name.lower() in text.lower() for name in contest_names)
    has_context = is_named or _CONTEST_WORD.search(text) or name_rules.mentions_month(text)
    has_call = callsign.find_all(text)
    has_log = _LOG_WORD.search(text)
    return reader.is_named_as_log(text) or bool((has_call and has_context) or (has_log and (has_call or has_context)))


def says_log_is_attached(mail: Incoming) -> bool:
    """Whether the mail's words say that a log is attached. In a reply, "the file" is taken to mean a log."""
    words = LINK.sub("", mail.own_words)
    has_log = _LOG_WORD.search(words) or (mail.is_reply and _FILE_WORD.search(words))
    is_enclosed = (_ENCLOSING.search(words) and not _SENT_EARLIER.search(words)) or has_cloud_link(mail)
    return bool(has_log and is_enclosed) and "?" not in words


def speaks_of_a_mistake(mail: Incoming) -> bool:
    return _MISTAKE.search(f"{mail.subject} {mail.own_words}") is not None


def disputes_a_result(text: str) -> bool:
    return _DISPUTE.search(text) is not None


def is_submission(mail: Incoming, others: Sequence[LogFile], contest_names: Sequence[str]) -> bool:
    words = LINK.sub("", mail.own_words)
    if says_log_is_attached(mail):
        return True
    if _QUESTION.search(f"{mail.subject} {words}") or intents.asks(words):
        return False
    if any(_names_an_entry(file.name, contest_names) or _LOG_WORD.search(file.name) for file in others):
        return True
    # A reply has our own subject, which names a log whatever the reply says.
    is_brief = len(words) < _BRIEF or others or has_cloud_link(mail)
    is_named = _names_an_entry(mail.subject, contest_names) or _LOG_WORD.fullmatch(mail.subject)
    return bool(is_named and is_brief and not mail.is_reply)


def has_cloud_link(mail: Incoming) -> bool:
    return any(_CLOUD.search(text[: quoting.LONGEST_READ]) for _, one in mail.contents.walk() for text in one.texts)


def names_a_station(mail: Incoming) -> bool:
    """Whether the mail has a call in its subject or a file's name, or shows in some other way that it brings a log."""
    names = " ".join(file.name for file in mail.contents.files)
    opening = mail.own_words[:300]
    says_so = _LOG_WORD.search(opening) and _ENCLOSING.search(opening)
    return bool(callsign.find_all(f"{mail.subject} {names}") or _LOG_WORD.search(names) or says_so)


def names_a_round(mail: Incoming, contest_names: Sequence[str]) -> bool:
    return _names_a_contest(mail.subject, contest_names) or _LOG_WORD.search(mail.subject) is not None


def has_log_in_own_text(mail: Incoming) -> bool:
    """A pasted log, or a typed list of QSOs."""
    texts = (LogFile(quoting.split(text).own.encode("utf-8", "replace")) for text in mail.contents.texts)
    return any(text.is_log or text.qso_list for text in texts)


def has_call_in_text(mail: Incoming) -> bool:
    return bool(callsign.find_all(LINK.sub("", mail.own_words)[:500]))


def _usual_calls(text: str) -> list[str]:
    """The calls of the usual form in a text. Spam has words such as B2B or MP3S that would otherwise pass as calls."""
    calls = callsign.find_all(LINK.sub("", text)[:1000])
    return [call.text for call in calls if _USUAL_CALL.fullmatch(call.station)]


def _calls_in_from(mail: Incoming) -> list[str]:
    return _usual_calls(headers.text(mail.head, "from").rpartition("@")[0])


def calls_named(mail: Incoming, signature: str) -> list[str]:
    """The calls in a mail, the likeliest to be the sender's first: from the subject, From, the
    signature and the text.
    """
    in_subject = [call.text for call in callsign.find_all(mail.subject)]
    return [*in_subject, *_calls_in_from(mail), *_usual_calls(signature), *_usual_calls(mail.own_words)]


def is_about_the_contest(mail: Incoming, signature: str, contest_names: Sequence[str]) -> bool:
    """Whether a stranger's mail is about the contest.

    It takes one strong sign or two weak ones, and more with a link.
    """
    text = f"{mail.subject}\n{LINK.sub('', mail.own_words)}"
    strong_signs = [
        _usual_calls(f"{signature} {text}"),
        _names_a_contest(text, contest_names),
        _RADIO_WORD.search(text),
    ]
    weak_signs = {word.lower() for word in _COMPETITION_WORD.findall(text)} | set(_calls_in_from(mail)[:1])
    has_link = LINK.search(mail.own_words) is not None
    return 2 * sum(map(bool, strong_signs)) + min(len(weak_signs), 2) - has_link >= 2
