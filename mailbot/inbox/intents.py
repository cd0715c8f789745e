"""What a person wants, going by their own words. In doubt it is a question for the committee."""

import re

from mailbot import tokens
from mailbot.mail import signature
from mailbot.mail.incoming import Incoming
from mailbot.mail.own_words import OwnWords
from mailbot.radio import callsign

_COMMANDS = {"status": "status", "stato": "status", "help": "help", "aiuto": "help"}
LINK = re.compile(r"https?://\S+", re.IGNORECASE)
_REQUEST = re.compile(
    r"\?|\b(?:vorrei|volevo|potete|potreste|chiedo|chiedere|mi dite|come (?:faccio|posso|mai)|non capisco"
    r"|non ho (?:ancora )?ricevuto|have(?: not|n't) received"
    r"|c(?:an|ould) you|i would like|i'd like|how (?:do|can) i)\b",
    re.IGNORECASE,
)
_WITHDRAWAL = re.compile(r"\b(?:control ?log|check ?log|ritir|cancell|annull|withdraw|erase|delete|remove)", re.I)
_LOG_BEGINS = re.compile(r"\[REG|<\w+:[0-9]", re.IGNORECASE)
_GREETING = re.compile(r"\A(?:buon\w+|ciao|salve|hello|hi|good \w+)(?: a tutti| all)?\b\W*", re.IGNORECASE)
_YES = re.compile(r"yes|s[iìí]|ok|okay|conferm[oa]|confermato|confirm(?:ed)?|esatto|certo")
_GOES_WITH_YES = re.compile(
    r"i|it|is|s|that|this|the|my|mine|me|was|new|log|please|accept|enter|thanks?|you|de|73|right|correct|correction"
    r"|[eè]|il|la|lo|mi[oa]|nuovo|sono|io|grazie|mille|inseritelo|pure|giust[oa]|corrett[oa]|correzione|va|bene|tutto"
    r"|che|quest[oa]|ho|cambiato|indirizzo|address|ciao|saluti"
)
_NO = re.compile(r"\b(?:no|non|not|never|mai|ma|but)\b|n['’]t\b|\?", re.IGNORECASE)
_PROTEST = re.compile(
    r"\b(?:prim[oa]|first|errore|sbagli\w+|wrong|mistake|keep|tenete|altr[oi]|qualcuno|some(?:one|body))\b",
    re.IGNORECASE,
)
_THANKS = re.compile(
    r"grazie|ringrazi\w+|thanks?|thx|tnx|tks|danke|merci|hvala|ok|okay|perfetto|ottimo|bene|benissimo|ricevuto"
    r"|complimenti|great|perfect|fine|noted|received|73s?|saluti|ciao|regards|cheers|👍"
)
_GOES_WITH_THANKS = re.compile(
    r"mille|tant[eio]|molt[eo]|infinite|ancora|davvero|a|al|alla|ai|e|ed|il|la|i|lo|l|per|del|della|di|de|da|un|vi|ti"
    r"|voi|tutt[oi]|va|prossim[ao]|mese|volta|presto|buon\w*|salve|serata|giornata|lavoro|cordiali|cari|caro|saluto"
    r"|svolto|rapporto|ricevuta|risposta|conferma|risultat[oi]|controllo|contest|comitato|servizio|organizzazione|chiaro"
    r"|you|u|very|much|many|lot|so|for|the|your|to|and|all|is|good|nice|job|work|report|receipt|results?|answer|check"
    r"|see|next|month|time|best|kind|hi|hello|cu|agn|vy|gl|s"
)
_GOOD_REACTION = re.compile(r"\[(?:like|heart|celebrate)\]|[👍👌👏🙏😊😀😃😄😁🙂😉🤝💪🎉✅❤♥💖]|[:;]-?\)")
_SKIN_TONE = re.compile("[\U0001f3fb-\U0001f3ff\ufe0f]")
_NAME_AFTER_FAREWELL = re.compile(
    r"(?m)\b((?i:73|ciao|saluti|grazie|thanks|regards|de))\W+([A-Z][a-z]+)\b(?=\W*$| [A-Z]+\d)"
)
# A question mark or one of these words shows that somebody has gone on writing below their name.
_SPEECH = re.compile(
    r"\?(?:\s|$)|\b(?:ma|però|anzi|but|however|no(?![.-]\W?\w)|non|not|qso|log|io|ho|mi[oa]|my|era|was|perché|why"
    r"|reclamo|ricorso|contesto|appeal|valid[oi]?|punt(?:i|eggio)|points|score|errore?)\b",
    re.IGNORECASE,
)
_SENTENCE = re.compile(r"^[a-zà-ù]+,? [a-zà-ù]{3,}(?![\w.@])|(?: [a-zà-ù]+\b,?){4}")
# A letter alone counts at the very start only, and not as the initial of a name.
_CHOICE = re.compile(
    r"(?<![\w(])\(?([a-d])\)|\b(?:opzione|option|scelta|choice|lettera|letter)\W{1,3}([a-d])\b"
    r"|\A\W*(?:scelgo(?: la)? |i choose )?([a-d]) ?(?:\.|\. ?(?:grazie|thank).*|[,;:!-].*)?$",
    re.IGNORECASE | re.MULTILINE,
)
_HEDGE = re.compile(r"\?|\b(?:o|or|oppure|forse|maybe|perhaps)\b", re.IGNORECASE)
_PROGRAMS_WORDS = 60  # room for a phone's advertisement and the head of a quotation
_FEW_WORDS = 8  # room for a greeting and a name
_OPENING = 600  # characters


def _words(text: str) -> list[str]:
    """Its words in lower case, without callsigns."""
    return [word for word in re.findall(r"[\w/]+|👍", text.lower()) if not callsign.parse(word).valid]


def _without_token(text: str) -> str:
    return tokens.PATTERN.sub("", text).strip("[] \n")


def _without_name(text: str) -> str:
    """Removes a name after a farewell, as in "Grazie, Mario". "Grazie. Manca IZ4ZZY" is left whole."""

    def farewell(found: re.Match[str]) -> str:
        is_name = signature.could_be_a_name(found[2]) and not _SPEECH.search(found[2])
        return found[1] if is_name else found[0]

    return _NAME_AFTER_FAREWELL.sub(farewell, text)


def is_bare(words: OwnWords, added_words: list[str]) -> bool:
    """Whether a reply adds no more than a mail program does, and nothing that could be a no."""
    added = " ".join(added_words)
    has_words = _without_token(words.typed) or words.guessed_signature
    return not has_words and len(added_words) < _PROGRAMS_WORDS and not (_NO.search(added) or _PROTEST.search(added))


def is_yes(words: OwnWords) -> bool:
    """Whether it is a plain yes. Anything more may be a protest."""
    text = _without_token(words.typed)
    opening = _GREETING.sub("", text).partition("\n")[0].replace("👍", "")
    first_line = _words(_without_name(opening))
    others = [word for word in first_line if not _YES.fullmatch(word)]
    opens_with_yes = len(others) < len(first_line) and all(map(_GOES_WITH_YES.fullmatch, others))
    return opens_with_yes and not (_NO.search(text) or _PROTEST.search(text) or _SPEECH.search(words.signature))


def may_be_yes(words: OwnWords, author_name: str) -> bool:
    """Whether it is thanks, a thumbs-up, or a yes that goes on to say more, with no sign of a protest."""
    opening = _words(_GREETING.sub("", words.typed))[:1]
    has_protest = _NO.search(words.typed) or _PROTEST.search(words.typed)
    return is_only_thanks(words, author_name) or (any(map(_YES.fullmatch, opening)) and not has_protest)


def is_no(words: OwnWords) -> bool:
    """Whether it is a plain no, which leaves nothing for a person to read."""
    said = _words(_GREETING.sub("", _without_token(words.typed)))
    return said[:1] == ["no"] and all(map(_THANKS.fullmatch, said[1:]))


def _is_courtesy(word: str) -> bool:
    return bool(_THANKS.fullmatch(word) or _GOES_WITH_THANKS.fullmatch(word))


def is_only_thanks(words: OwnWords, author_name: str) -> bool:
    """Whether the words are only thanks, a greeting or a thumbs-up."""
    text = words.typed or words.signature.partition("\n")[0]
    text = _GOOD_REACTION.sub("👍", _SKIN_TONE.sub("", text))
    text = _without_name(text)
    said = [word for word in _words(text) if word not in _words(author_name)]
    has_other_signs = re.search(r"[^\w\s.,;:!'’/👍-]", text) or _SPEECH.search(words.signature)
    said += _words(" ".join(filter(_SENTENCE.search, words.guessed_signature.split("\n"))))
    return any(map(_THANKS.fullmatch, said)) and all(map(_is_courtesy, said)) and not has_other_signs


def withdraws(text: str) -> bool:
    """Whether it asks to take back a log, a QSO or personal data."""
    return _WITHDRAWAL.search(text) is not None


def asks(text: str) -> bool:
    """Whether the text opens with a question or a request. Later text is ignored, since notices can sound like one."""
    opening = _LOG_BEGINS.split(LINK.sub("", text)[:_OPENING])[0]
    return _REQUEST.search(opening) is not None or withdraws(opening)


def needs_reading(text: str, most_words: int) -> bool:
    telling = [word for word in _words(text) if not _is_courtesy(word)]
    return asks(text) or len(telling) > most_words


def says_more(mail: Incoming) -> bool:
    """Whether the mail says more than the one word or letter that the robot acts on."""
    return needs_reading(mail.own_words, _FEW_WORDS)


def prize_choice(text: str) -> str | None:
    text = _GREETING.sub("", text)
    matches = list(_CHOICE.finditer(text))
    letters = {letter.lower() for match in matches for letter in match.groups() if letter}
    if len(letters) != 1 or _HEDGE.search(text) or _NO.search(text[: matches[0].start()]):
        return None
    return letters.pop()


def command(mail: Incoming) -> str | None:
    """`status` or `help`, as the subject or the first line, alone or with a callsign."""
    for line in (mail.topic, mail.own_words.partition("\n")[0]):
        words = _words(line)
        if words and all(word in _COMMANDS for word in words):
            return _COMMANDS[words[0]]
    return None
