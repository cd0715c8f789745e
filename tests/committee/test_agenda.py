"""The round's mail and the summary ask only what needs a person, and stay small."""

import random
import re
import shutil

import pytest

from mailbot import times
from mailbot.demo import generator
from mailbot.demo.generator import Station
from tests import national_round
from tests.making import COMMITTEE, ROUND, address_of, buttons, edi, km, mail, on, qso, reply_to, tap, text_of, utc
from tests.robot import Robot
from tests.small_round import BOLOGNA, CHECKED, HOME, enter_round

AFTER_THE_DEADLINE = "2025-03-08T09:00"


def assert_small(letter):
    page = text_of(letter, "html").encode()
    assert len(page) <= 50_000 and page.count(b'href="mailto:') <= 40
    return page


def pages(robot, letter):
    """The letter, and those that its button for the rest leads to."""
    yield letter
    while any("--from" in subject for subject in buttons(letter)):
        (letter,) = robot.receive(tap(letter, next(subject for subject in buttons(letter) if "--from" in subject)))
        yield letter


def summary(robot):
    (letter,) = robot.receive(mail(sender=COMMITTEE, subject="summary"))
    return letter


def confirmation(mails):
    return next(one for one in mails if one["To"] == COMMITTEE)


@pytest.fixture(scope="module")
def entered_once(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:

        def clock(text):
            patch.setattr(times, "now", lambda: utc(text))

        clock("2025-03-04T12:00")
        robot = Robot(tmp_path_factory.mktemp("national")).configure(language="it")
        posted, (letter,) = national_round.enter_round(robot, clock, count=70)
    return robot.folder, posted, letter


@pytest.fixture
def national(entered_once, robot, clock):
    """The round's mail, and the stations that each mishap befell."""
    folder, posted, letter = entered_once
    shutil.copytree(folder, robot.folder, dirs_exist_ok=True)
    clock(AFTER_THE_DEADLINE)
    return letter, {one.mishap: {other.call for other in posted if other.mishap == one.mishap} for one in posted}


def test_the_rounds_mail_opens_with_release_and_has_one_item_for_each_mishap(robot, national):
    letter, befallen = national
    page, text = assert_small(letter), text_of(letter)
    assert next(iter(buttons(letter))).startswith("release") and page.index(b"subject=release") < 15_000
    undecided = ("late", "refused", "held", "local_time", "slow_clock", "own_locator_wrong", "own_call_wrong")
    assert all(call in text for mishap in undecided for call in befallen[mishap])
    assert "Scusate il ritardo" in text and "Se nessuno interviene" in text
    assert int(re.search(r"Ci sono (\d+) decisioni", text)[1]) == page.count(b"padding-top:12px")
    assert not re.search(r"\[log-|iac-2025|2025-03-144", re.sub(r"<[^>]*>|\S+\.txt", "", page.decode()))


def test_the_effect_that_an_item_foretells_is_what_its_button_does(robot, national):
    letter, befallen = national
    (call,) = befallen["slow_clock"]
    before = robot.results()[call]
    foretold = re.search(rf"{call} passerebbe da (\d+) a (\d+) punti, e da (\d+)° a (\d+)°", text_of(letter))
    robot.receive(tap(letter, next(subject for subject in buttons(letter) if "--clock 17" in subject)))
    after = robot.results()[call]
    assert list(map(int, foretold.groups())) == [before["total"], after["total"], before["rank"], after["rank"]]


def test_a_refused_log_gets_the_locator_that_its_partners_copied(robot, national):
    letter, befallen = national
    (call,) = befallen["refused"]
    (receipt,) = (log["receipt"] for log in robot.json("logs") if log["call"] == call)
    robot.receive(tap(letter, f"decide correct {receipt} --locator"))
    assert robot.results()[call]["rank"]
    assert not [task for task in robot.tasks().values() if task["kind"] == "locator" and call in task["message"]]


def test_what_needs_nobody_is_counted_and_attached_and_lapses_with_the_release(robot, national, clock):
    letter, befallen = national
    notes = [task for task in robot.tasks().values() if task["weight"] == "note"]
    assert {task["kind"] for task in notes} == {"dissent", "report"}
    assert f"{len(notes)} segnalazioni" in text_of(letter) and "ha registrato" not in text_of(letter)
    page = list(letter.iter_attachments())[-1].get_payload(decode=True).decode("utf-8-sig")
    assert page == robot("summary", "--notes").stdout
    assert page.count("ha registrato") == sum(task["kind"] == "dissent" for task in notes)

    robot.receive(tap(letter, "release"))
    text = text_of(summary(robot))
    assert all(call in text for call in befallen["late"]) and "decide admit" not in text
    clock("2025-03-24T09:00")
    assert "segnalazion" not in text_of(summary(robot))


def test_who_is_ranked_comes_before_a_place_and_a_place_before_points(robot, clock):
    enter_round(robot)
    as_entered = [qso("IK3ZZZ", HOME, "1805"), qso("IW0ZZS", "JN61GW", "2000")]
    near = qso("IZ4ZZA", BOLOGNA, "2100")
    far = qso("IT9ZZA", "JM77NM", "2100")
    assert CHECKED["IZ4ZZY"] + km(BOLOGNA, "JM77NM") + 1000 > max(CHECKED.values()) == CHECKED["IW0ZZS"]
    clock(AFTER_THE_DEADLINE)
    robot.receive(
        mail(
            edi([qso("IK3ZZZ", HOME, "1910"), qso("IZ4ZZY", BOLOGNA, "2001"), near], "IW0ZZS", "JN61GW"),
            address_of("IW0ZZS"),
        ),
        mail(edi([*as_entered, far], "IZ4ZZY", BOLOGNA), address_of("IZ4ZZY")),
        mail(edi([far], "IK2ZZW", "JN45OL"), address_of("IK2ZZW")),
    )
    (letter,) = robot.do_chores()
    assert re.findall(r"decide admit (\d)", " ".join(buttons(letter))) == ["6", "5", "4"]
    assert [robot.tasks()[f"log-{n}"]["weight"] for n in (6, 5, 4)] == ["ranking", "place", "points"]
    assert "the station's other log goes on counting" in text_of(letter)


def late_logs(robot, count, excuse):
    stations = [Station(f"IK2Z{chr(65 + n // 26)}{chr(65 + n % 26)}", "JN45OL") for n in range(count)]
    generator.work_each_other(stations, 2, utc("2025-03-04T18:00"), 200, random.Random(1))
    robot.receive(*(mail(generator.edi(one, "144 MHz", "2IT"), one.address, body=excuse) for one in stations))
    return {one.call for one in stations}


def test_like_items_are_settled_and_undone_together_and_the_rest_is_a_tap_away(robot, clock):
    enter_round(robot)
    clock(AFTER_THE_DEADLINE)
    calls = late_logs(robot, 24, '"Scusate" <il> & ritardo, è colpa mia. ' * 60)
    (letter,) = robot.do_chores()
    all_pages = list(pages(robot, letter))
    offered = [subject for page in all_pages for subject in buttons(page) if subject.startswith("decide admit")]
    assert len(all_pages) > 1 and all(map(assert_small, all_pages)) and len(offered) == len(calls)

    done = confirmation(robot.receive(tap(letter, "together")))
    assert all(robot.results()[call]["rank"] for call in calls)
    robot.receive(tap(done, next(subject for subject in buttons(done) if "undo" in subject)))
    assert not any(row["rank"] for call, row in robot.results().items() if call in calls)


def test_however_many_rounds_wait_each_release_is_offered_and_the_first_are_at_the_top(robot, clock):
    rounds = [row for row in robot.json("calendar", ROUND[0]) if row["round"][8:] in ("144", "432")]
    for row in rounds:
        day, band = utc(row["start"][:16]), row["round"][8:]
        log = edi(on(f"{day:%y%m%d}"), PBand=f"{band} MHz", PSect={"144": "2IT", "432": "3IT"}[band])
        robot.submit(log, received=row["deadline"][:10])
    clock("2026-01-05T09:00")
    all_pages = list(pages(robot, summary(robot)))
    page = assert_small(all_pages[0])
    assert len(re.findall(b"subject=release", page[:15_000])) >= 8
    offered = [subject.split()[2] for one in all_pages for subject in buttons(one) if subject.startswith("release")]
    assert "Entries: 1." in text_of(all_pages[0])
    assert sorted(offered) == sorted(row["round"] for row in rounds)


def test_many_logs_with_one_cause_are_one_item(robot, clock):
    clock("2026-01-08T09:00")
    robot.receive(*(mail(edi(on("260106"), f"IK3ZZ{letter}"), address_of(letter)) for letter in "ABCDEF"))
    text = text_of(summary(robot))
    assert len([task for task in robot.tasks().values() if task["kind"] == "no_calendar"]) == 6
    assert text.count("has no calendar") == 3 and "3 more with the same cause" in text


def test_an_appeal_and_a_question_can_be_answered_upheld_and_declined_from_the_summary(closed):
    closed("release", *ROUND)
    report = next(one for one in closed.new_mail() if one["To"] == address_of("IK3ZZZ"))
    closed.receive(reply_to(report, "Manca un QSO."), mail(subject="Domanda", body="Posso usare il 70 MHz?"))
    letter = summary(closed)
    subjects = {" ".join(subject.split()[:2]) for subject in buttons(letter)}
    assert subjects >= {f"{verb} {number}" for verb in ("answer", "uphold", "decline") for number in (4, 5)}
    assert "| Manca un QSO." in text_of(letter) and "IAC 144 MHz, 4 March 2025" in text_of(letter)
