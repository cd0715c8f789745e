"""What machines add to a person's mail: a gateway's warning, a phone's advertisement, a legal notice."""

import re


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


_MAIL = r"(?:e-?mail|mail|message|messaggio|sender|mittente|posta|comunicazione|nachricht)"
_OUTSIDE = r"(?:outside|extern\w*|estern[oa]|fuori dall|untrusted|unverified|non attendibile|au(?:ß|ss)erhalb)"
_WARNING = _any_of(
    rf"^\W*(?:caution|warning|attention|notice|alert|attenzione|avviso|achtung|vorsicht)\b.*\b(?:{_OUTSIDE}|phishing)",
    rf"^\W*(?:(?:this|the|quest[oa]|il|la|l|diese)\W+(?:is an? |è una? |presente )?)?{_MAIL}\b.{{0,60}}\b{_OUTSIDE}",
    rf"^\W*(?:this is an )?(?:ext|{_OUTSIDE})(?: {_MAIL}\b|\W*$|\W*[]:*])",
    r"(?:do not|don.t|never|before you) click|non (?:cliccare|fare clic|aprire (?:gli |i |link|allegat))",
    r"(?:don.t|do not) often get e?mail|non (?:si )?ricev\w+ spesso|learn why this is|scopri perché è importante",
    r"^\W*(?:caution|warning|attenzione|report suspicious|segnala come sospett\w)\W*$|pfptbanner",
)
# A warning goes on for as long as its lines speak of these.
_MORE_WARNING = re.compile(
    r"\b(?:click\w*|links?|attachments|sender|safe|phishing|suspicious|password|credentials|organi[sz]ation|caution"
    r"|clic\w*|allegati|mittente|sicur[oi]|sospett\w+|credenziali|organizzazione|cautela|prudenza|help ?desk)\b",
    re.IGNORECASE,
)
_DEVICE = r"(?:i ?phone|ipad|android|ios|galaxy|samsung|huawei|xiaomi|outlook|yahoo|libero|virgilio|tiscali|gmx|proton)"
_SENT_FROM = r"(?:sent (?:from|with|using|via)|inviat[oa] (?:da\w*|con|tramite)|gesendet (?:von|mit)|envoyé de)"
_ADVERTISEMENT = _any_of(
    rf"(?:^|(?<=[.!?] ))\W*{_SENT_FROM}\b[^,!?]{{0,30}}(?:{_DEVICE}|\bmail\b|posta|phone|telefono|cellulare|mobile"
    r"|tablet|dispositivo|device|windows|\bapp\b)[^,!?]{0,70}$",
    r"^\W*(?:get|scarica|ottieni) (?:outlook|bluemail|typeapp)\b.{0,80}$",
    r"^\W*(?:von meinem .{1,40} gesendet|diese nachricht wurde von meinem .*|yahoo mail: .*)$",
    r"^.{0,80} (?:reacted via|ha reagito (?:tramite|via|con)) .{0,200}gmail.*$",
    r"(?<=\] ).{0,80} (?:reacted to your message|ha reagito al (?:tuo )?messaggio):?\s*$",
    r"^\W*<https://www\.google\.com/gmail/\S*$|\[(?:cid|image):[^]]{0,100}\]|\ufffc",
)
_LEGAL_NOTICE = _any_of(
    rf"\b{_MAIL}\b.{{0,160}}\b(?:confiden[tz]ial|privileged|intended (?:solely|only|recipient)|riservat[aeio]\b)",
    r"\b(?:ai sensi|in ottemperanza)\b.{0,60}(?:679|196|gdpr)|^\W*(?:disclaimer|(?:nota|avviso) di riservatezza)",
    r"^\W*(?:confidentiality notice|informativa (?:sulla )?privacy)",
    r"\b(?:before printing|prima di stampare|non stampare|consider the environment)\b",
    r"(?:checked|scanned) for viruses|alla ricerca di virus|\b(?:virus-free|privo di virus)\b|\b(?:avast|avg)\.com",
    r"you received this message because|hai ricevuto questo messaggio perché|^\W*to unsubscribe\b",
)
_WRAPPED_AT = range(60, 81)


def _unwrapped(text: str) -> list[str]:
    """Its lines. One that a program has broken in mid-sentence is whole again."""
    lines: list[str] = []
    was_full = False
    for line in map(str.strip, text.split("\n")):
        if was_full and line[:1].islower():
            lines[-1] += f" {line}"
        else:
            lines.append(line)
        was_full = len(line) in _WRAPPED_AT and not line.endswith((".", "!", "?"))
    return lines


def removed(text: str) -> list[str]:
    """The lines that are left. People write on below a warning or an advertisement, but not below a legal notice."""
    kept = []
    is_in_warning = False
    for line in _unwrapped(text):
        is_in_warning = bool(_WARNING.search(line) or (is_in_warning and _MORE_WARNING.search(line)))
        if is_in_warning:
            continue
        if _LEGAL_NOTICE.search(line):
            break
        kept.append(_ADVERTISEMENT.sub("", line).strip())
    return kept
