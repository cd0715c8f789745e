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
    rf"^\W*(?-i:CAUTION|WARNING|SECURITY|AVVISO|ATTENZIONE)\b.*\b{_MAIL}\b.*(?:aziend|organi|compan|sospett|suspic)",
    r"(?:checked|scanned) (?:for viruses|by)|ricerca di virus|(?:analizzat|controllat|esaminat)[oa] .{0,30}antivir",
    r"\b(?:virus-free|privo di virus)\b|\b(?:avast|avg)\.com",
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
_SENT_FROM = (
    r"(?:sent (?:from|with|using|via)|inviat[oa] (?:da\w*|con|tramite)|gesendet (?:von|mit)|envoyé de|enviado desde)"
)
_RUN_TOGETHER = r"(?<=\S)(?=(?-i:Sent|Inviato) )"  # Samsung's plain text has no line end before it
_ADVERTISEMENT = _any_of(
    rf"(?:^\W*|(?<=[.!?] )\W*|{_RUN_TOGETHER}){_SENT_FROM}\b[^,!?]{{0,30}}(?:{_DEVICE}|\bmail\b|posta|phone"
    r"|telefono|cellulare|mobile|blackberry|tablet|dispositivo|device|windows|\bapp\b)[^,!?]{0,70}$",
    r"^\W*(?:get|scarica|ottieni) (?:outlook|bluemail|typeapp)\b.{0,80}$",
    r"^\W*(?:von meinem .{1,40} gesendet|diese nachricht wurde von meinem .*|yahoo mail: .*)$",
    r"^.{0,80} (?:reacted via|ha reagito (?:tramite|via|con)) .{0,200}gmail.*$",
    r"(?<=\] ).{0,80} (?:reacted to your message|ha reagito al (?:tuo )?messaggio):?\s*$",
    r"^\W*<https://www\.google\.com/gmail/\S*$|\[(?:cid|image):[^]]{0,100}\]|\ufffc",
)
_SECRET = r"(?:confiden[tz]ial|privileged|intended (?:solely|only|recipient)|riservat[aeio]\b)"
_LEGAL_NOTICE = _any_of(
    rf"^(?=.{{90}}|\W*(?:this|quest[oa]|il presente) ).{{0,300}}?\b{_MAIL}\b.{{0,160}}\b{_SECRET}",
    r"\b(?:ai sensi|in ottemperanza)\b.{0,60}(?:679|196|gdpr)|^\W*(?:disclaimer|(?:nota|avviso) di riservatezza)",
    r"^\W*(?:confidentiality notice|informativa (?:sulla )?privacy)",
    r"\b(?:before printing|prima di stampare|non stampare|consider the environment)\b",
    r"you received this message because|hai ricevuto questo messaggio perché|^\W*to unsubscribe\b",
)
_WRAPPED_AT = range(60, 81)


def _unwrapped(text: str) -> list[str]:
    """Splits a text into lines, joining again any that a mail program broke in mid-sentence."""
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
    """The lines without what machines added. A legal notice below the text also removes everything after it."""
    kept: list[str] = []
    is_in_warning = is_in_notice = False
    for line in _unwrapped(text):
        is_in_warning = bool(_WARNING.search(line) or (is_in_warning and _MORE_WARNING.search(line)))
        is_in_notice = bool(_LEGAL_NOTICE.search(line) or (is_in_notice and line)) and not is_in_warning
        if is_in_notice and any(kept):
            break
        if not (is_in_warning or is_in_notice):
            kept.append(_ADVERTISEMENT.sub("", line).strip())
    return kept
