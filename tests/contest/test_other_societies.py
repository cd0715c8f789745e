"""The IARU's and the Nordic contests, from their files alone. Expected scores are worked out here."""

import re
from datetime import datetime, timedelta

import pytest

from mailbot.contest.editions import catalogue
from tests.making import edi, km, mail, qso, shared, text_of
from tests.robot import command

IARU, NAC, MICROWAVES = ("iaru-145-2026", "2026-09-144"), ("nac-2026", "2026-03-144"), ("nac-2026", "2026-03-shf")
PLACES = {"OK1ZZA": "JO70FD", "DL1ZZB": "JO62QM", "S51ZZC": "JN76GB", "OE3ZZD": "JN88DF", "HA5ZZE": "JN97MM"}
PLACES |= {"SM7ZZF": "JO65MO", "OZ1ZZG": "JO65FR", "LA9ZZH": "JO59JW", "OH2ZZJ": "KP20LE"}
OK, DL, S5, OE, HA, SM, OZ, LA, OH = PLACES
ITALY = re.compile(r"(?i)\bital|\bARI\b|\bI[KZWU][0-9][A-Z]{3}\b|sezion|\bsection\b|settembre|JN55VI")


def logs_of(start, contacts, **headers):
    """`contacts` are minutes after the start and two stations, in order. Those in `headers` send a log."""
    records = {call: [] for call in PLACES}
    for minutes, a, b in contacts:
        time = datetime.fromisoformat(start) + timedelta(minutes=minutes)
        serials = {call: f"59;{len(records[call]) + 1:03}" for call in (a, b)}
        for own, other in ((a, b), (b, a)):
            records[own].append(
                qso(other, PLACES[other], f"{time:%H%M}", f"{time:%y%m%d}", "1", serials[own], serials[other])
            )
    return {call: edi(records[call], call, PLACES[call], **header) for call, header in headers.items()}


def kilometres(call, *partners):
    return sum(km(PLACES[call], PLACES[partner]) for partner in partners)


def by_call(letters):
    return {letter["To"][:6].upper(): " ".join(text_of(letter).split()) for letter in letters}


def run_round(robot, clock, round_, logs, sent, released):
    """Returns the receipts and the check reports."""
    clock(sent)
    robot.configure(round_[0])
    receipts = by_call(robot.receive(*(mail(log, f"{call}@example.org", "log") for call, log in logs)))
    clock(released)
    robot("release", *round_)
    reports = by_call(robot.new_mail())
    assert [found for text in (*receipts.values(), *reports.values()) for found in ITALY.findall(text)] == []
    return receipts, reports


def ranked(rows):
    return [(row["category"], row["rank"], row["call"], row["total"]) for row in rows]


# OK1ZZA works from 14:10 to 16:00, pauses until 06:00, and so has until 10:10.
WEEKEND = [(10, OK, DL), (60, DL, S5), (120, OK, S5), (660, DL, OE), (960, OK, OE), (1070, OK, HA), (1180, OK, SM)]
WEEKEND += [(1211, OK, OZ), (1300, OZ, DL), (1400, OK, LA)]


@pytest.fixture
def weekend():
    sections = {OK: "6H", DL: "SINGLE", S5: "MO", OZ: "SO"}
    return logs_of("2026-09-05T14:00", WEEKEND, **{call: {"PSect": code} for call, code in sections.items()})


def test_an_iaru_weekend_from_mail_to_release(robot, clock, weekend):
    receipts, reports = run_round(robot, clock, IARU, weekend.items(), "2026-09-07T09:00", "2026-09-10T09:00")
    assert ranked(robot.json("results", *IARU)) == [
        ("SO", 1, DL, kilometres(DL, OK, S5, OE, OZ)),
        ("SO", 2, OZ, kilometres(OZ, OK, DL)),
        ("MO", 1, S5, kilometres(S5, DL, OK)),
        ("6H", 1, OK, kilometres(OK, DL, S5, OE, HA, SM)),
    ]
    for text in (receipts[OK], reports[OK]):
        assert "Periods counted: Saturday 14:10 – Saturday 16:00; Sunday 06:00 – Sunday 10:10 UTC" in text
        assert "2 QSOs lie outside the periods counted" in text
    assert "Periods" not in receipts[DL]


def test_the_hours_follow_the_category_that_the_committee_sets(robot, clock, weekend):
    run_round(robot, clock, IARU, weekend.items(), "2026-09-07T09:00", "2026-09-10T09:00")
    robot.decide("category", *IARU, OK, "SO")
    robot.decide("category", *IARU, DL, "6H")
    robot("rescore", *IARU)
    totals = robot.totals(*IARU)
    assert (totals[OK], totals[DL]) == (kilometres(OK, DL, S5, OE, HA, SM, OZ, LA), kilometres(DL, OK, S5, OE))


@pytest.mark.parametrize(
    ("minutes", "counted"),
    [
        ((0, 119, 238, 357, 360, 361), 5),  # no gap is a pause
        ((0, 60, 180, 480, 481), 4),  # a gap of exactly two hours is; a second gap is not
        ((0, 100, 200, 300, 400, 600), 4),  # the hours were over before the gap
        ((30, 1000, 1100, 1360, 1361), 4),  # a period of one QSO uses up nothing
    ],
)
def test_six_hours_in_two_periods(check, minutes, counted):
    contacts = [(minute, OK, partner) for minute, partner in zip(minutes, list(PLACES)[1:], strict=False)]
    log = check(logs_of("2026-09-05T14:00", contacts, **{OK: {"PSect": "SO 6 hours"}})[OK])
    assert (log["category"], log["verdicts"]) == ("6H", ["ok"] * counted + ["over_time"] * (len(minutes) - counted))


def test_a_nordic_evening_from_mail_to_release(robot, clock):
    contacts = [(5, SM, OZ), (20, SM, LA), (40, OZ, LA), (60, SM, DL), (90, OZ, OH), (100, LA, OH)]
    headers = {SM: {"PSect": "144S"}, OZ: {"PSect": "144S", "SPowe": "400"}, LA: {"PSect": "SINGLE", "SPowe": "50"}}
    logs = logs_of("2026-03-03T18:00", contacts, **headers)
    logs[LA] = logs[LA].replace(b"JO65FR", b"JO66FR")  # the QSO is lost, and its square with it
    receipts, _ = run_round(robot, clock, NAC, logs.items(), "2026-03-04T09:00", "2026-03-20T09:00")
    assert ranked(robot.json("results", *NAC)) == [
        ("144S", 1, SM, kilometres(SM, OZ, LA, DL) + 3 * 500),
        ("144S", 2, LA, kilometres(LA, SM, OH) + 2 * 500),
        ("144E", 1, OZ, kilometres(OZ, SM, LA, OH) + 3 * 500),
    ]
    assert "its power “400” belongs to 144E" in receipts[OZ]


@pytest.mark.parametrize(
    ("declared", "power", "category", "codes"),
    [
        ("144S", "100", "144S", []),
        ("144E", "101", "144E", []),
        ("144E", "", "144E", []),
        ("144S", "0,4 kW", "144E", ["category_by_power"]),
        ("144E", "25", "144S", ["category_by_power"]),
        ("144S", "", "144E", ["category_needs_power"]),
        ("", "5", "144S", ["category_derived"]),
    ],
)
def test_the_declared_power_chooses_the_category(check, declared, power, category, codes):
    log = check(logs_of("2026-03-03T18:00", [(5, SM, OZ)], **{SM: {"PSect": declared, "SPowe": power}})[SM])
    assert (log["contest"], log["category"], log["codes"]) == ("nac-2026", category, codes)


def test_each_microwave_band_is_ranked_beside_the_whole(robot, clock):
    def on(band, contacts):
        headers = {call: {"PSect": "SHF", "PBand": band} for call in (SM, OZ)}
        return logs_of("2026-03-24T18:00", contacts, **headers).items()

    logs = [*on("2,3 GHz", [(5, SM, OZ), (9, SM, DL)]), *on("10 GHz", [(15, SM, OZ), (19, OZ, LA)])]
    _, reports = run_round(robot, clock, MICROWAVES, logs, "2026-03-25T09:00", "2026-04-10T09:00")
    low = {SM: 2 * kilometres(SM, OZ, DL) + 1000, OZ: 2 * kilometres(OZ, SM) + 500}
    high = {SM: 5 * kilometres(SM, OZ) + 500, OZ: 5 * kilometres(OZ, SM, LA) + 1000}
    assert robot.totals(*MICROWAVES) == {call: low[call] + high[call] for call in (OZ, SM)}
    assert ranked(robot.json("results", *MICROWAVES, "--band", "13cm")) == [
        ("SHF", 1, SM, low[SM]),
        ("SHF", 2, OZ, low[OZ]),
    ]
    year = robot.json("standings", MICROWAVES[0], "--band", "10GHz")
    assert [(row["call"], row["score"]) for row in year] == [(OZ, high[OZ]), (SM, high[SM])]
    assert f"2.3 GHz: {low[SM]} points, place 1 of 2 10 GHz: {high[SM]} points, place 2 of 2" in reports[SM]
    assert "2.3 GHz, 3.4 GHz" in robot("results", *MICROWAVES, "--band", "144", code=2).stderr


def test_two_contests_of_one_evening_each_get_their_own_logs(robot, clock):
    robot("new-year", "iac-2025", 2026)
    robot.configure("iac-2026", "nac-2026")
    records = [qso("IZ4ZZY", "JN54QL", day="260303")]
    logs = [
        edi(records, "IK3ZZA", PSect="2IT"),
        edi(records, "IK3ZZB", PSect="144S"),
        edi(records, "IK3ZZC", PSect="SINGLE"),
        edi(records, "IK3ZZD", PSect="SINGLE", TName="NAC March"),
        edi(records, SM, PLACES[SM], PSect="SINGLE"),
        edi(records, DL, PLACES[DL], PSect="SINGLE", TName="The Nordic Activity Contest 144 MHz"),
        edi(records, OZ, PLACES[OZ], PSect="SINGLE", TName="Italian Activity Contest"),
    ]
    entered = [log["contest"][:3] for log in robot.submit(*logs, received="2026-03-04")]
    assert entered == ["iac", "nac", "iac", "nac", "nac", "nac", "iac"]


@pytest.mark.parametrize(
    ("typed", "category"),
    [("144 MHz Single", "SO"), ("A. Individual", "SO"), ("SOSB 144", "SO"), ("145 MHz MULTI-OP", "MO")],
)
def test_iaru_categories_among_other_words(check, typed, category):
    logs = logs_of("2026-09-05T14:00", [(5, SM, OZ)], **{SM: {"PSect": typed}})
    assert check(logs[SM])["category"] == category


def test_no_two_shipped_contests_have_one_title():
    titles = [contest.title for contest in catalogue.shipped()]
    assert len(set(titles)) == len(titles)


def test_a_prize_may_name_a_category_that_is_on_every_band(robot, clock):
    robot.write("own.toml", 'extends = "iaru-50-70-2026"\nprizes = [{ award = "diploma", categories = ["SO"] }]')
    headers = {SM: {"PSect": "SO", "PBand": "70 MHz"}, OZ: {"PSect": "MO", "PBand": "70 MHz"}}
    clock("2026-06-30")
    robot.configure("own.toml").submit(
        *logs_of("2026-06-20T14:00", [(5, SM, OZ)], **headers).values(), received="2026-06-22"
    )
    robot("release", "own", "2026-06-70", "--force")
    assert [(row["winner"], row["ranking"]) for row in robot.json("prizes", "own")] == [(SM, "70-SO")]


def test_a_new_robot_has_none_of_these_contests(tmp_path, clock):
    clock("2026-02-01")
    command("--config", tmp_path / "mailbot.toml", "init")
    assert 'contests = ["ft8-2026", "iac-2026", "sezioni-2026"]' in (tmp_path / "mailbot.toml").read_text()


def calendar(tmp_path, text):
    (tmp_path / "own.toml").write_text(f'name = "Own"\nyear = 2026\n{text}')
    rows = command("calendar", "own.toml", "--format", "csv").stdout.splitlines()[1:]
    return {row[5:7]: row.split(",")[1:3] for row in rows}


def test_a_full_weekend_lies_within_its_month(tmp_path):
    hours = 'calendar.hours = [{ start = "14:00", end = "14:00" }]\n'
    first = calendar(tmp_path, f'{hours}bands.144.day = "first full weekend"')
    assert first["03"] == ["2026-03-07T14:00:00Z", "2026-03-08T14:00:00Z"]  # 1 March is a Sunday
    assert calendar(tmp_path, f'{hours}bands.144.day = "last full weekend"')["02"][0] == "2026-02-21T14:00:00Z"
    assert list(calendar(tmp_path, f'{hours}bands.144.day = "fifth tuesday"')) == ["03", "06", "09", "12"]


def test_an_evening_may_run_past_midnight_in_local_time(tmp_path):
    text = 'calendar = { time_zone = "Europe/Oslo", hours = [{ start = "22:00", end = "02:00" }] }\n'
    rounds = calendar(tmp_path, f'{text}bands.144.day = "fourth tuesday"')
    assert rounds["09"] == ["2026-09-22T20:00:00Z", "2026-09-23T00:00:00Z"]
    assert rounds["10"] == ["2026-10-27T21:00:00Z", "2026-10-28T01:00:00Z"]  # summer time ended on the 25th


def test_the_smallest_file_takes_a_log_without_a_remark(tmp_path, check):
    calendar(tmp_path, 'calendar.hours = [{ start = "18:00", end = "22:00" }]\nbands.144.day = "first tuesday"')
    logs = logs_of("2026-03-03T18:00", [(5, SM, OZ)], **{SM: {"PSect": None, "SPowe": None}})
    log = check(logs[SM], "--contest", "own.toml")
    assert (log["total"], log["codes"]) == (kilometres(SM, OZ), [])


def test_a_category_without_a_band_is_on_each(check):
    logs = logs_of("2026-06-20T14:00", [(5, SM, OZ)], **{SM: {"PSect": "MO", "PBand": "70 MHz"}})
    log = check(logs[SM])
    assert (log["round"], log["category"], log["codes"]) == ("2026-06-70", "70-MO", [])


def test_real_logs_of_an_iaru_weekend_agree_with_their_own_kilometres(tmp_path, check):
    """They are of the subregional contest of May 2016, which has the same rules."""
    (tmp_path / "may.toml").write_text('extends = "iaru-145-2026"\nyear = 2016\nbands.144.months = [5]')
    differing, compared = set(), 0
    for path in shared("samples/napoca-2016").glob("*/*"):
        content = path.read_bytes()
        if re.search(rb"(?i)TName=.*(Region 1|IARU|subregional)", content) and re.search(rb"PBand=14", content):
            lines = content.decode("latin-1").splitlines()
            for one in check(content, "--contest", "may.toml")["qsos"]:
                claimed = lines[one["line"] - 1].split(";")[10].strip()
                if one["km"] and claimed.isdigit() and int(claimed):
                    compared += 1
                    if one["km"] != int(claimed):
                        differing.add(path.stem)
    assert compared > 300
    # One is 1 km off once; one claims 106 km for 92; one program measures otherwise, up to 3 km either way.
    assert differing == {"lz1gg_144", "lz1mnw_144", "yo8roo-p_144"}
