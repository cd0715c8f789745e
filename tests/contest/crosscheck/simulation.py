"""Whole rounds, made from a seed, into which mistakes are planted. Each plant says who must lose what."""

import random
import string
from dataclasses import dataclass, field, replace
from datetime import timedelta

from mailbot.contest.editions import catalogue
from mailbot.contest.entries import adjudication
from mailbot.contest.judging.arrival import Arrival
from mailbot.intake import judged_logs
from mailbot.logs.reader import LogFile
from tests.making import ROOT, edi, km, qso

SQUARES = ("JN35", "JN44", "JN45", "JN53", "JN54", "JN55", "JN61", "JN63", "JN65")
CODES = ("E18", "E13", "L01", "P02", "M03", "R01")


@dataclass(eq=False)
class Record:
    band: str
    minute: int  # after the start
    call: str
    locator: str
    sent: str
    received: str
    sent_serial: int
    serial: int
    code: str
    owner: "Station" = field(repr=False)
    other: "Record" = field(default=None, repr=False)
    loses: str = ""  # the verdict that it must get; empty where it must count
    is_planted: bool = False
    is_multiplier: bool = True


@dataclass(eq=False)
class Station:
    call: str
    locator: str
    section: str
    sends_log: bool = True
    records: list = field(default_factory=list)
    header: dict = field(default_factory=dict)


def changed(text, at=-1):
    """With another letter in one place."""
    characters = list(text)
    characters[at] = "B" if text[at] == "A" else "A"
    return "".join(characters)


class Round:
    def __init__(self, contest, round_id, category, bands, seed, size=36, each=14):
        self.contest, self.category, self.chance = catalogue.load(contest, ROOT), category, random.Random(seed)
        self.round, self.bands, self.notices = self.contest.rounds[round_id], bands, set()
        self.stations = []
        for _ in range(size):
            self.add_station()
        for absent in self.stations[:4]:
            absent.sends_log = False
        self._unspoilt = self.chance.sample(self.stations[4:], size - 4)
        pairs = [(a, b, band) for n, a in enumerate(self.stations) for b in self.stations[:n] for band in bands]
        timed = [(self.chance.randrange(5, 170), pair) for pair in self.chance.sample(pairs, size * each // 2)]
        for minute, pair in sorted(timed, key=lambda one: one[0]):
            self.work(*pair, minute)

    def add_station(self, **given):
        pick = self.chance.choice
        letters = string.ascii_uppercase[2:24]
        call = f"I{pick('KZWU')}{pick('012345')}{''.join(self.chance.sample(letters, 3))}"
        if any(station.call[3:] == call[3:] for station in self.stations):
            return self.add_station(**given)
        self.stations.append(
            replace(Station(call, pick(SQUARES) + pick(letters) + pick(letters), pick(CODES)), **given)
        )
        return self.stations[-1]

    def work(self, a, b, band, minute):
        reports = {station: self.chance.choice(("59", "57", "55", "53", "51")) for station in (a, b)}
        serials = {station: 1 + sum(r.band == band for r in station.records) for station in (a, b)}
        for own, other in ((a, b), (b, a)):
            exchange = (reports[own], reports[other], serials[own], serials[other], other.section)
            own.records.append(
                Record(band, minute + self.chance.randint(-1, 1), other.call, other.locator, *exchange, own)
            )
        a.records[-1].other, b.records[-1].other = b.records[-1], a.records[-1]
        return a.records[-1]

    def checkable(self, station):
        """In order of time."""
        return sorted((r for r in station.records if r.other and r.other.owner.sends_log), key=lambda r: r.minute)

    def a_station(self):
        """Each is taken for one mistake of the whole log, and has enough partners to show it."""
        station = next(s for s in self._unspoilt if sum(not r.is_planted for r in self.checkable(s)) >= 9)
        self._unspoilt.remove(station)
        return station

    def a_record(self):
        """Of a QSO with no mistake yet, though its stations may have many others."""
        logs = (station for station in self.stations if station.sends_log)
        record = self.chance.choice([r for station in logs for r in self.checkable(station) if not r.is_planted])
        record.is_planted = record.other.is_planted = True
        return record

    def files(self):
        for station in (station for station in self.stations if station.sends_log):
            for band in self.bands:
                if records := [r for r in station.records if r.band == band]:
                    header = {"call": station.call, "locator": station.locator, "PClub": station.section}
                    header |= {"PSect": self.category, "PBand": band} | station.header
                    yield station, records, edi(list(map(self._line, records)), **header)

    def _line(self, r):
        time = self.round.start + timedelta(minutes=r.minute)
        exchange = (f"{r.sent};{r.sent_serial:03}", f"{r.received};{r.serial:03}", r.code)
        return qso(r.call, r.locator, f"{time:%H%M}", f"{time:%y%m%d}", "1", *exchange)

    def adjudicate(self, order=0):
        """Each record's verdict, each station's entry, and the notices, with the logs arriving in some order."""
        files, logs = list(self.files()), {}
        arriving = random.Random(order).sample(range(len(files)), len(files))
        for place, number in enumerate(arriving):
            arrival = Arrival(time=self.round.end + timedelta(seconds=place))
            (logs[number],) = judged_logs.fresh([LogFile(files[number][2])], arrival, [self.contest]).values()
            logs[number].receipt = number + 1
        drafts, outcome = adjudication.adjudicate(self.contest, list(logs.values()), [], cross_check=True)
        entries = {draft.station: draft.result() for draft in drafts}
        verdicts = {
            record: judged.verdict
            for number, (_, records, _) in enumerate(files)
            for record, judged in zip(records, logs[number].qsos, strict=True)
        }
        return verdicts, entries, outcome.notices

    def kilometres(self, station):
        home = station.header.get("locator", station.locator)
        return {record: km(home, record.locator) for record in station.records if not record.loses}


# Mistakes of a whole log.


def _put_clock_forward(round_, station, records, minutes, notice):
    for record in records:
        record.minute += minutes
        record.is_planted = record.other.is_planted = True
        if abs(record.minute - record.other.minute) <= 10:  # two logs in local time agree
            record.loses = record.other.loses = ""
        elif record.other.owner.sends_log:
            record.loses = "time_off"
    round_.notices.add((notice, station.call))


def local_time(round_):
    station = round_.a_station()
    _put_clock_forward(round_, station, station.records, 60, "clock")


def slow_clock(round_):
    station = round_.a_station()
    _put_clock_forward(round_, station, station.records, 27, "clock")


def an_hour_off_for_a_stretch(round_):
    station = round_.a_station()
    clean = [record for record in round_.checkable(station) if not record.is_planted]
    _put_clock_forward(
        round_, station, [r for r in clean if clean[2].minute - 2 <= r.minute <= clean[4].minute + 2], 60, "stretch"
    )
    for record in clean:  # the rest stays right, so that the stretch has its ends
        record.is_planted = record.other.is_planted = True


def small_entry_in_local_time(round_):
    """Two partners on each band."""
    station = round_.add_station()
    for n, band in enumerate(round_.bands * 2):
        round_.work(station, round_._unspoilt[-1 - n], band, 20 + 15 * n)
    _put_clock_forward(round_, station, station.records, 60, "clock")


def typed_with_59_throughout(round_):
    station = round_.a_station()
    for record in station.records:
        record.sent = "59"
        record.is_planted = record.other.is_planted = True
    for n, record in enumerate(r for r in round_.checkable(station) if not r.other.loses):
        record.other.received = "55" if n < 4 else "59"
    round_.notices.add(("report", station.call))


def wrong_own_locator(round_):
    station = round_.a_station()
    station.header["locator"] = changed(station.locator)
    round_.notices.add(("locator", station.call))


def mistyped_own_call(round_):
    station = round_.a_station()
    station.header["call"] = changed(station.call)
    for record in station.records:
        record.is_planted = record.other.is_planted = True
        record.other.loses = ""  # even in local time: no record under that call is there to differ from
    round_.notices.add(("call", station.header["call"]))


# Mistakes in one QSO.


def miscopied_call(round_):
    record = round_.a_record()
    record.call, record.loses = changed(record.call, round_.chance.choice((3, 4))), "busted_call"


def miscopied_call_and_locator(round_):
    record = round_.a_record()
    record.call, record.locator, record.loses = changed(record.call, 3), changed(record.locator), "busted_call"


def both_miscopy_the_call(round_):
    record = round_.a_record()
    for side in (record, record.other):
        side.call, side.loses = changed(side.call, 4), "busted_call"


def miscopied_locator(round_):
    record = round_.a_record()
    record.locator, record.loses = changed(record.locator, 4), "busted_locator"


def miscopied_report(round_):
    record = round_.a_record()
    record.received, record.loses = "41", "busted_report"


def miscopied_serial(round_):
    record = round_.a_record()
    record.serial, record.loses = record.serial + 100, "busted_exchange"


def miscopied_section(round_):
    record = round_.a_record()
    record.code, record.loses = "T09", "busted_exchange"


def never_logged_by_the_partner(round_):
    record = round_.a_record()
    record.other.owner.records.remove(record.other)
    record.loses, record.other = "not_in_log", None


def times_apart(round_):
    record = round_.a_record()
    record.minute += 25
    record.loses = "time_off"
    # With serials, the log's later QSOs give the time away, where there are any in these minutes.
    record.other.loses = "if_unshown" if "serial" in round_.contest.rules.scoring.exchange else "time_off"


def an_attempt_before_the_qso(round_):
    """The partner's one record confirms the later QSO."""
    record = round_.a_record()
    record.minute, record.other.minute = record.minute + 30, record.other.minute + 30
    record.owner.records.append(replace(record, minute=record.minute - 30, other=None, loses="not_in_log"))


def _another_station_at_that_time(round_, **given):
    """The entrant worked a station with a near call, while the near station logged a QSO that never was."""
    record = round_.a_record()
    near = record.other.owner
    other = round_.add_station(
        **{"call": changed(near.call, 2 + 3), "locator": near.locator, "sends_log": False} | given
    )
    record.call, record.locator, record.code = other.call, other.locator, other.section
    record.serial, record.sent_serial = record.serial + 50, record.sent_serial + 50
    record.other.loses = "not_in_log"
    return record, other


def a_neighbour_with_a_near_call(round_):
    record, neighbour = _another_station_at_that_time(round_)
    for station in [s for s in round_._unspoilt if s not in (record.owner, record.other.owner)][:3]:
        round_.work(station, neighbour, record.band, 200)


def a_near_call_far_away(round_):
    _another_station_at_that_time(round_, locator="JM89AA")


def a_code_for_a_non_member(round_):
    guest = round_.add_station(section="")
    records = [round_.work(station, guest, round_.bands[0], 180 + n) for n, station in enumerate(round_._unspoilt[:4])]
    records[0].code, records[0].is_multiplier = "T09", False
    for record in records:
        record.is_planted = record.other.is_planted = True


def a_code_against_four_logs(round_):
    absent = round_.add_station(sends_log=False)
    records = [round_.work(station, absent, round_.bands[0], 190 + n) for n, station in enumerate(round_._unspoilt[:5])]
    records[0].code, records[0].is_multiplier = "K07", False


# Habits, which cost the partner nothing.


def name_after_the_call(round_):
    round_.a_record().call += " Mario"


def province_after_the_call(round_):
    round_.a_record().call += "/FI"


def one_for_i(round_):
    record = round_.a_record()
    record.call, record.loses = "1" + record.call[1:], "any"


def lookalike_with_a_suffix(round_):
    record = round_.a_record()
    record.call, record.locator, record.loses = f"1{record.call[1:]}/P", record.locator[:5] + "0", "any"


def word_run_into_the_call(round_):
    record = round_.a_record()
    record.call, record.loses = record.call + "MARIO", "busted_call"


def miscopied_call_and_square(round_):
    record = round_.a_record()
    record.call, record.locator, record.loses = changed(record.call, 3), "JM" + record.locator[2:], "busted_call"


def zero_for_o_in_the_locator(round_):
    record = round_.a_record()
    record.locator, record.loses = record.locator[:5] + "0", "incomplete"


def placeholder_locator(round_):
    record = round_.a_record()
    record.locator, record.loses = "JJ00AA", "any"
