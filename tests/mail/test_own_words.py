"""One reader finds the words that a reply's author typed, however a mail program has laid them out."""

from email.message import EmailMessage

import pytest

from mailbot.mail import incoming
from tests.making import ROBOT, as_sent, message

AUTHOR = "Mario Rossi <mario@example.org>"
WROTE = f"Il giorno mer 5 mar 2025 alle ore 10:00 Contest robot <{ROBOT}> ha scritto:"
TYPED = "Log ammesso: il ritardo è del server."
WARNINGS = (
    "CAUTION: This email originated from outside of the organization. Do not\nclick links or open attachments unless "
    "you recognize the sender and know\nthe content is safe.",
    "ATTENZIONE: questa e-mail proviene da un mittente esterno.\nNon aprire allegati se non conosci il mittente.",
    "[EXTERNAL EMAIL]",
    "AVVISO DI SICUREZZA: il messaggio arriva da un indirizzo non aziendale.",
    "*** Questo messaggio è stato analizzato dall'antivirus ***",
    "[ESTERNO] Prestare attenzione a link e allegati.",
    "⚠ Mittente esterno all'azienda",
    f"You don't often get email from {ROBOT}. Learn why this is important<https://example.org/why>",
    f"Non si ricevono spesso messaggi di posta elettronica da {ROBOT}. Informazioni sul perché è importante",
    "WARNING\nThis message was sent from outside the company.",
)
SIGNATURES = (
    "-- \nqualunque cosa, anche una frase intera",
    "Inviato da iPhone",
    "Inviato dal mio smartphone Samsung Galaxy.",
    "Sent from my iPad",
    "Inviato da Libero Mail per Android",
    "Scarica Outlook per Android<https://example.org/app>",
    "Mario Rossi\nResponsabile dell'ufficio tecnico\nRossi & figli srl",
    "Mario Rossi - IK3ZZZ - 333 1234567",
    "Dott. Ing. Luigi Bianchi\nPresidente della sezione\nTel. +39 049 1234567",
    "Luigi IK3ZZZ\nLocator: JN55VI\nPower: 100 W",
    "IK3ZZZ\nQTH: Padova\nwww.example.org",
    "73 de Luigi IK3ZZZ\nLocatore: JN55VI",
    "Cordiali saluti,\nLuigi",
    "Best regards\n\nLuigi Bianchi | ACME\nm: +39 333 123 4567",
    "cell. 333/1234567",
    "Luigi\n333 1234567",
    "Stazione radio IK3ZZZ\nLocator: JN45AA",
    "73 de IK3ZZZ locator JN45AA",
    "Luigi Bianchi\nIK3ZZZ",
    "ARI Sezione di Padova\nContest Manager\nTel: 049/1234567",
    "73 de Luigi IK3ZZZ, tel. 333 1234567",
    "+39 333 1234567",
    "Le informazioni contenute in questo messaggio di posta elettronica sono\nriservate e confidenziali. "
    "Chi lo riceve\nper errore lo cancelli.",
)


def words(made):
    return incoming.read(as_sent(made)).own_words


def plain(text):
    return words(message(sender=AUTHOR, body=text))


@pytest.mark.parametrize("extra", [*WARNINGS, *SIGNATURES])
def test_a_warning_or_a_signature_is_nobodys_words(extra):
    assert plain(extra) == ""
    for gap in ("\n", "\n\n"):
        assert plain(gap.join((extra, TYPED) if extra in WARNINGS else (TYPED, extra))) == TYPED


@pytest.mark.parametrize(
    "text",
    [
        "Ciao,\nil locatore è JN65DM",
        "73 a tutti\nvorrei sapere quando esce la classifica",
        "Attenzione: il QSO delle 18:05 è valido",
        "Buongiorno\nNominativo IK3ZZZ\nLocatore JN65DM",
        "IW3ZZA",
        "IW3ZZA\nJN65DM",
        "Ammesso",
        "Buongiorno,\nIW3ZZA\nLocatore: JN65DM",
        "LOG AMMESSO",
        "Ammesso IK3ZZZ",
        "Il log è stato inviato da un altro indirizzo",
        "Inviato da un altro, non da me!",
        "Per chiarimenti chiamami al 333 1234567",
        "Ecco la prova:\nhttps://example.org/qsl.png\nil QSO è delle 18:05",
        "Il corrispondente è\nIZ4ZZY\ne lo ha a log",
        "28/12/2026",
        "La mail del contest è riservata ai log",
    ],
)
def test_what_only_looks_like_one_is_kept(text):
    assert plain(text) == text


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("Grazie\n73 Mario\n\nP.S. potenza 35 W", "Grazie\nP.S. potenza 35 W"),
        ("Grazie\nMario Rossi\nSPowe=35", "Grazie\nSPowe=35"),
        ("si\u0300", "sì"),
        ("Tutto ok\n\nIK3ZZZ op. Luigi - QTH locator JN45AA - 100 W", "Tutto ok"),
        ("Quando escono i risultati?\n\nBepi\nLocator JN45AA", "Quando escono i risultati?"),
        ("SPowe=35Inviato da smartphone Samsung Galaxy.", "SPowe=35"),
        (f"Sì\n\n  {WROTE}   Da un altro indirizzo\nPWWLo=JN55VI", "Sì"),
        (f"Sì\n\nmercoledì 5 marzo 2025, 10:00 +0100 da Robot <{ROBOT}>:\n> testo", "Sì"),
        ("Va bene. Inviato da iPhone", "Va bene."),
        (f"Il locatore è JN65DM\n{WROTE}\n> PWWLo=JN55VI", "Il locatore è JN65DM"),
        (f"Sì\n\n{WROTE.replace('ha scritto', 'ha' + chr(10) + 'scritto')}\n\n> testo", "Sì"),
        (f"Mario Rossi\n\n{WROTE}\n> testo\n\nnon è mio", "non è mio"),
        (f"Sì\n\n*Da:* Robot <{ROBOT}>\n*Inviato:* mercoledì\n\nPWWLo=JN55VI", "Sì"),
        (f'Sì\n\nSent: Wednesday\nFrom: "Robot" <{ROBOT}>\nTo: x\n\nPWWLo=JN55VI', "Sì"),
        ("Sì-------- Messaggio originale --------Da: Robot PWWLo=JN55VI", "Sì"),
        ("👍\n\nMario Rossi reacted via Gmail\n<https://www.google.com/gmail/about/?x=1>", "👍"),
        ("[like]  Mario Rossi reacted to your message:\n________________________________\nFrom: x\nSent: y", "[like]"),
    ],
)
def test_words_are_found_around_quotations_and_signatures(text, typed):
    assert plain(text) == typed


@pytest.mark.parametrize(
    ("text", "markup", "typed"),
    [
        ("SPowe=8073", "<div>SPowe=80</div><div>73</div>", "SPowe=80"),
        ("SPowe=80PClub=E18", "SPowe=80<br>PClub=E18", "SPowe=80\nPClub=E18"),
        ("", "<p class=MsoNormal>uno<o:p></o:p></p>\n<p class=MsoNormal>s&igrave;</p>", "uno\nsì"),
        ("uno", "<div>uno</div><div><br></div><div>due</div><blockquote>tre</blockquote>", "uno\n\ndue"),
        ("uno", "<html><head><style>p {}</style></head><body></body></html>", "uno"),
        ("", "<p>uno\n      due</p>", "uno due"),
        ("", '<div>uno</div><div class="gmail_signature">on the air from JN45AA</div>', "uno"),
        ("uno\n\n> due", "<div>uno</div><div class=quote>due</div>", "uno"),
    ],
)
def test_the_better_of_plain_text_and_html_is_read(text, markup, typed):
    made = message(body=text)
    made.add_alternative(markup, subtype="html")
    assert words(made) == typed


@pytest.mark.parametrize(("text", "delsp"), [("potenza \n35 W", "no"), ("poten \nza 35 W", "yes")])
def test_flowed_lines_are_whole_again(text, delsp):
    head = f"Content-Type: text/plain; format=flowed; delsp={delsp}\n\n"
    assert incoming.read(f"{head}{text}\n\n> a \n> b\n-- \nx".encode()).own_words == "potenza 35 W"


def test_the_text_below_a_picture_is_read():
    made, below = message(body="Ecco la foto"), EmailMessage()
    made.add_attachment(b"\x89PNG\r\n\x1a\n", "image", "png", disposition="inline", filename="a.png")
    below.set_content("SPowe=35")
    made.attach(below)
    assert words(made) == "Ecco la foto\nSPowe=35"
