"""Finds the words for each field of a correction: `SPowe=35`, `locatore: JN65DM`, `ho usato 35 W`.

Whether a value is valid is for contest/judging/correction.py to say.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from mailbot.contest.judging.correction import KEYS
from mailbot.logs.findings import Finding, error
from mailbot.radio import callsign

_LABELS = {
    "call": r"nominativo|indicativo|call ?sign|call",
    "locator": r"(?:ww ?)?loc(?:atore?)?|wwl|grid(?: ?square)?",
    "band": r"banda?",
    "category": r"categor(?:ia|y)",
    "power": r"potenza|power|pwr",
    "section": r"sezione|section|club|pexch",
    "subcategory": r"sottocategoria|subcategory|remarks",
    "clock": r"(?:orario|clock)(?= ?[=:])",
}
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_WATTS = r"(?:[km]?w|watts?)\b"
# What a value of each field looks like, valid or not.
_SHAPES = {
    "call": r"(?=[\w/-]*[0-9ø])(?=[0-9]?[a-z])[\w/-]+",
    "locator": r"[a-z]{2}[0-9]{2}(?-i: [A-X]{2})\b|(?=\w{1,3}[0-9])[a-z]\w{2,9}",
    "band": rf"{_NUMBER}(?: ?(?:[mg]hz|cm|mm?|metri)\b)?",
    "category": r"(?:(?-i:[0-9]{1,3} [A-Z]{1,3}\b)|\w*[0-9]\w*|(?-i:[A-Z][A-Z-]+)|checklog)(?-i: [A-Z]{4,}\b(?!=))*",
    "power": rf"{_NUMBER}(?: ?{_WATTS}|(?! ?(?:db|[x/-] ?[0-9]|[0-9]{{3}}\b|[.,:][0-9])))",
    "section": r"[a-z][ -]?[0-9]{2}|none|nessun[ao]|no$|-$",
    "subcategory": r"[a-z]+(?:(?:,| e| and)? (?-i:[A-Z]{3,})\b(?!=))*|-$",
    "clock": r"(?:utc|gmt)? ?[+−-]?[0-9]{1,3}(?![:.][0-9])(?: ?(?:h|ora|ore|hours?|min\w*)\b)?|cest|cet|utc",
}
# These fields can be recognised by their value alone, without a label.
_UNLABELLED = {
    "locator": re.compile(r"\b[a-r]{2}[0-9]{2}[a-x]{2}\b", re.IGNORECASE),
    "power": re.compile(rf"(?<![\w.,/x-])(?<![0-9 ]x ){_NUMBER} ?{_WATTS}", re.IGNORECASE),
}
_LINK_WORDS = (
    r"è|é|e'?|era|erano|sono|sarebbe|deve|doveva|essere|di|in|a|con|ma|invece|circa|solo|ari|mi[oa]|il|la|watts?|w"
    r"|(?:giust|corrett|esatt|ver|effettiv|usat|utilizzat|impiegat)[oa]|reale"
    r"|the|is|was|should|must|be|of|to|but|only|about|actually|really|used"
)
_LINK = rf"(?:[ \t,:=()]|- |-+>|→|\b(?:{_LINK_WORDS})(?!\w)){{0,14}}?"
_FIELDS = {
    name: re.compile(
        rf"\b(?:(?P<key>{KEYS[name]})|{_LABELS[name]})(?![a-z])"
        rf"(?:(?P<link>{_LINK})(?!(?:{_LINK_WORDS})\b(?![ -]?[0-9]{{2}}\b))(?P<value>{shape})(?![\w/]| ?=)"
        rf"|(?P<sign> ?[=:]) ?(?P<other>[^\s=,;]*(?: [^\s=,;]+)??(?= \w+ ?=|[,;]|\.?$)|[^\s=,;]*))?",
        re.IGNORECASE,
    )
    for name, shape in _SHAPES.items()
}
_WRONG = r"(?:sbagliat[oa]|errat[oa]|wrong|incorrect)"
_ANY_VALUE = rf"(?<![\w/])[\w/]{{0,8}}[0-9][\w/]{{0,8}}(?![\w/])(?: ?(?:{_WATTS}|[mg]hz))?"
# This matches a wrong value that is named beside the right one, as in "not JN55VI" or "invece di 100 W".
_DISOWNED = re.compile(
    rf"\b(?:(?:e |and )?(?:non|not|isn't|wasn't)(?: è| era| erano| sono)?|invece (?:di|che)|anziché|al posto di"
    rf"|instead of|rather than) {_ANY_VALUE}"
    rf"|\b(?:da|from) {_ANY_VALUE} (?:a|in|to)(?= \w*[0-9])|(?<=[ =:]){_ANY_VALUE} ?(?:-+>|→)"
    rf"|\((?:prima )?(?:era|erano|was|it was) {_ANY_VALUE}\)"
    rf"|(?:{_ANY_VALUE} (?:(?:è|era|is|was) )?)?\b{_WRONG}[,.:;]?\s+(?:quell[oa]|the \w+ one|it(?:'s)?|(?=è ))"
    rf"|{_ANY_VALUE} (?:è|era|is|was) {_WRONG}",
    re.IGNORECASE,
)
_QUOTATION_MARKS = re.compile(r"[\"“”„«»`*]|(?<!\w)'|(?<!\be)'(?!\w)")
_VALUE_ON_NEXT_LINE = re.compile(r"(?<=[:=è]) *\n(?!73\b)(?=[\w/+-]*[0-9][\w/ ]{0,8}$)", re.MULTILINE)
_JOINED_KEY = re.compile(rf"(?<=\w)/?(?=(?:{'|'.join(KEYS.values())})=)")  # as a phone runs lines together
_SENTENCE_END = re.compile(r"(?<=[.!?;]) +|\n")
_HEDGE = re.compile(
    r"\b(?:non(?! (?:ho|avevo) (?:messo|indicato|scritto|inserito))|not|se(?! pot| poss)|if(?! poss| you c)"
    r"|mai|never|sotto|sopra|under|over|collegato|worked|ricevuto|received|copiato|copied|passato|gave"
    r"|forse|maybe|perhaps|credo|think|oppure|or|o(?= \w*[0-9])|prossim\w|next|userò|sarò|will|scors[oa]|last"
    rf"|(?:ho|avete|c'è) scritto(?! male)|wrote|dice|says|risulta|shows|(?<!ho )(?<!the ){_WRONG})\b|n't\b",
    re.IGNORECASE,
)
_SECOND_THOUGHT = re.compile(
    r"\b(?:forse|credo|mi pare|anzi|non (?:ne )?sono sicur\w|lascia\w* (?:stare|perdere)|maybe|i think|not sure"
    r"|never mind)\W*(?:no\b|$)",
    re.IGNORECASE,
)
_PLEASE_CORRECT = re.compile(r"\b(?:corregg|cambia|modific|aggiorn|mett|correct\b|change|update|fix|set\b)", re.I)
_POWER_VERB = re.compile(r"\b(?:usato|usavo|utilizzato|trasme\w+|operato|used|ran|running)\b", re.IGNORECASE)
_MINE = re.compile(r"\b(?:mi[oa]|nostr[oa]|my|our)\b", re.IGNORECASE)
_ABOUT_A_QSO = re.compile(r"\b(?:qso|collegamento|corrispondente|su[oa]|his|her|their|[0-2]?[0-9]:[0-5][0-9])\b", re.I)
_OTHER_BAND_OR_LINE = re.compile(
    r"\b(?:rig[ao]|linea?|in|su[il]?|per|on|for)(?: (?:il|i|the|la banda))? [0-9]+\b(?![.,][0-9]+ ?w| ?w|/)", re.I
)
# The words before a field's name must show that the writer speaks of their own log: "limite di potenza" does not.
_CLAUSE_START = re.compile(r"[,:(]|\b(?:che|that|ma|but|e|and|però|quindi|so)\b", re.IGNORECASE)
_FIRST_PERSON = re.compile(
    r"\b(?:ho|avevo|ero|sono|abbiamo|eravamo|mi|i|we|scus\w+|sorry|errore|corre[zct]\w+|rettific\w+|dimentic\w+"
    r"|indic\w+|inseri\w+|aggiung\w+|add|put|operavo|manca\w*|faccio)\b|\b(?:mi[oa]|nostr[oa]|my|our) $",
    re.IGNORECASE,
)
_PLAIN_WORD = re.compile(
    rf"{_LINK_WORDS}|{'|'.join([*_LABELS.values(), *KEYS.values()])}|{_WRONG}|\w*[0-9]\w*|\w|[mg]hz|lo|un[ao]?|nel|del"
    r"|dal?|come|anche|inoltre|realtà|per|favore|cortesia|nuov[oa]|quell[oa]|log|qth|tx|ps|nb|ok|no|s[iì]|ciao|salve"
    r"|buon\w+|grazie|my|our|with|from|also|please|new|right|real|actual|output|yes|hi|hello|thanks"
    r"|tutti|purtroppo|unfortunately|oo?ps|della|stazione|station|stat[oa]",
    re.IGNORECASE,
)
_ONE_OF_MANY = re.compile(
    r"\w (?:un|one|(?:wrong|miscopied|mistyped) a) $", re.IGNORECASE
)  # "ho sbagliato un locatore"
_OF_A_STATION = re.compile(r"\b(?:di|con|of|with) ([\w/]+)", re.IGNORECASE)
_OTHER_KEY = re.compile(
    r"\b(T(?:Name|Date)|PAdr[12]|R(?:Name|Call|HBBS|Phon)|MOpe[12]|S(?:[TR]XEq|Ant[eH])|CToSc) ?[=:]"
)
_QSO_RECORD = re.compile(r"^\s*[0-9]{6,8} ?;", re.MULTILINE)
_PLACEHOLDER = re.compile(r"[\W_]*|[<[(].*|[x?]+", re.IGNORECASE)
_WORDS_OF_A_PLEASE = 8


@dataclass(frozen=True)
class Context:
    """What is known of the log that the words are about."""

    station: str = ""
    worked: Collection[str] = ()  # the stations and locators of its QSOs
    asked_for: Collection[str] = ()  # the fields that we have doubted, so that a bare value is an answer
    # the fields that the receipt doubted in a QSO, so that the words may be about that QSO
    doubted_in_qsos: Collection[str] = ()


@dataclass
class Found:
    values: dict[str, str] = field(default_factory=dict)  # by field, as typed
    unsure: set[str] = field(default_factory=set)  # the fields whose value may have been meant otherwise
    named: set[str] = field(default_factory=set)  # every field that is mentioned, with or without a value
    faults: list[Finding] = field(default_factory=list)
    rest: str = ""  # the sentences that correct nothing

    def add(self, name: str, value: str, *, is_sure: bool) -> None:
        earlier = self.values.setdefault(name, value)
        if _compact(earlier) != _compact(value):
            self.add_fault(error("mend_twice", key=KEYS[name]))
        if not is_sure:
            self.unsure.add(name)

    def add_fault(self, fault: Finding) -> None:
        if fault not in self.faults:
            self.faults.append(fault)


def _compact(value: str) -> str:
    return re.sub(r"\s|(?<=[0-9]) ?w(?:atts?)?$", "", value.lower())


def _is_about_a_qso(name: str, sentence: str, context: Context) -> bool:
    named = {call.station for call in callsign.find_all(sentence)} - {context.station}
    owners = {call.station for word in _OF_A_STATION.findall(sentence) for call in callsign.find_all(word)}
    is_of_another = bool(context.station and named & owners) or not named.isdisjoint(context.worked)
    names_a_qso = name in ("call", "locator") and _ABOUT_A_QSO.search(sentence) and not _MINE.search(sentence)
    return is_of_another or bool(names_a_qso)


def _clause_around(match: re.Match[str]) -> str:
    before, after = match.string[: match.start()], match.string[match.end() :]
    return f"{re.split(r'[,:] (?=.* )', before)[-1]} {after.partition(',')[0]}"


def _is_of_this_log(match: re.Match[str]) -> bool:
    """Whether nothing in its sentence could give the value to another station, band or QSO."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    if _OTHER_BAND_OR_LINE.search(f"{before}, {after}"):
        return False
    lead_in = _CLAUSE_START.split(before)[-1]
    if _ONE_OF_MANY.search(lead_in):
        return False
    is_plain = all(map(_PLAIN_WORD.fullmatch, re.findall(r"\w+", lead_in)))
    return is_plain or any(sign.search(lead_in) for sign in (_FIRST_PERSON, _PLEASE_CORRECT, _POWER_VERB))


def _only_asks_to_correct(sentence: str) -> bool:
    return _PLEASE_CORRECT.search(sentence) is not None and len(sentence.split()) <= _WORDS_OF_A_PLEASE


class _Finder:
    def __init__(self, text: str, context: Context) -> None:
        self._context = context
        self.found = Found(named={name for name, pattern in _FIELDS.items() if pattern.search(text)})
        if _POWER_VERB.search(text) and _UNLABELLED["power"].search(text):
            self.found.named.add("power")

    def _take(self, name: str, match: re.Match[str], value: str, *, is_key: bool = False, is_meant: bool) -> bool:
        """Takes a matched value as a correction, and returns whether it did. A question about a value is not taken."""
        sentence = match.string
        clause = _clause_around(match)
        if "?" in clause and not _PLEASE_CORRECT.search(sentence):
            return False
        if not is_key and _is_about_a_qso(name, sentence, self._context):
            if is_meant and name in ("call", "locator"):
                self.found.add_fault(error("mend_qsos"))
            return False
        may_be_a_qsos = name in self._context.doubted_in_qsos and not _MINE.search(sentence)
        is_own = is_key or name in self._context.asked_for or (_is_of_this_log(match) and not may_be_a_qsos)
        self.found.add(name, value, is_sure=is_meant and is_own and not _HEDGE.search(clause))
        return True

    def _labelled(self, name: str, match: re.Match[str]) -> bool:
        is_key = bool(match["key"]) or "=" in (match["link"] or match["sign"] or "")
        if match["value"]:
            return self._take(name, match, match["value"].strip(), is_key=is_key, is_meant=True)
        if not (is_key and match["sign"]):
            return False
        if _PLACEHOLDER.fullmatch(match["other"]):
            self.found.add_fault(error("mend_blank", key=KEYS[name]))
            return True
        return self._take(name, match, match["other"].rstrip("."), is_key=True, is_meant=True)

    def _bare_answer(self, words: str) -> bool:
        """Takes a value that stands alone as the answer for a field that we asked about. Returns whether it did."""
        bare = re.sub(r"^(?:no\W+)?(?:è|sono|it's|it is) |^no\W+|[\s,.!]+$", "", words.strip(" ,"), flags=re.I)
        if bare.upper() in ("73", "OK", "SI", "NO", "YES", "GRAZIE", "THANKS"):
            return False
        for name in ("power", "section", "call", "band", "category"):
            fits = re.fullmatch(_SHAPES[name], bare, re.IGNORECASE) and (name != "call" or callsign.find_all(bare))
            if fits and name in self._context.asked_for and name not in self.found.values:
                self.found.add(name, bare, is_sure=True)
                return True
        return False

    def read(self, sentence: str) -> bool:
        """Returns whether the sentence has a part of the correction."""
        taken = []
        for name, pattern in _FIELDS.items():
            taken += [match.span() for match in pattern.finditer(sentence) if self._labelled(name, match)]
        has_labels = bool(taken)
        for name, pattern in _UNLABELLED.items():
            is_meant = name in self.found.named or name in self._context.asked_for
            for match in pattern.finditer(sentence):
                is_new = not any(start <= match.start() < end for start, end in taken)
                is_wanted = is_new and (has_labels or name not in self.found.values or is_meant)
                if is_wanted and self._take(name, match, match[0], is_meant=is_meant or has_labels):
                    taken.append(match.span())
        if _SECOND_THOUGHT.search(sentence):
            self.found.unsure.update(self.found.values)
        left = sentence
        for start, end in taken:
            left = left[:start] + " " * (end - start) + left[end:]
        answers = [self._bare_answer(part) for part in left.split(", ")]
        return bool(taken) or any(answers)


def find(text: str, context: Context) -> Found:
    text = _QUOTATION_MARKS.sub("", text.replace("’", "'").replace("‘", "'"))
    disowned = re.findall(r"\w+", " ".join(_DISOWNED.findall(text)).upper())
    for pattern in (_JOINED_KEY, _VALUE_ON_NEXT_LINE, _DISOWNED):
        text = pattern.sub(" ", text)
    finder = _Finder(text, context)
    found = finder.found
    sentences = [" ".join(sentence.split()) for sentence in _SENTENCE_END.split(text)]
    others = [sentence for sentence in sentences if not finder.read(sentence)]
    found.rest = "\n".join(sentence for sentence in others if not _only_asks_to_correct(sentence))
    corrects_a_qso = _QSO_RECORD.search(text) or any(word in context.worked for word in disowned)
    if found.values and corrects_a_qso:
        found.add_fault(error("mend_qsos"))
    for key in _OTHER_KEY.findall(text):
        found.add_fault(error("mend_unknown", key=key))
    return found
