import pytest

from tests.contest.crosscheck import simulation as plant

COUNTS = ("ok", "no_log", "unique")
OF_A_LOG = (
    plant.local_time,
    plant.slow_clock,
    plant.an_hour_off_for_a_stretch,
    plant.small_entry_in_local_time,
    plant.typed_with_59_throughout,
    plant.wrong_own_locator,
    plant.mistyped_own_call,
)
OF_A_QSO = (
    plant.miscopied_call,
    plant.miscopied_call_and_locator,
    plant.both_miscopy_the_call,
    plant.miscopied_locator,
    plant.miscopied_report,
    plant.never_logged_by_the_partner,
    plant.times_apart,
    plant.an_attempt_before_the_qso,
    plant.a_neighbour_with_a_near_call,
    plant.a_near_call_far_away,
    plant.name_after_the_call,
    plant.province_after_the_call,
    plant.one_for_i,
    plant.zero_for_o_in_the_locator,
    plant.placeholder_locator,
    plant.lookalike_with_a_suffix,
    plant.word_run_into_the_call,
    plant.miscopied_call_and_square,
)
OF_THE_EXCHANGE = (
    plant.miscopied_serial,
    plant.miscopied_section,
    plant.a_code_for_a_non_member,
    plant.a_code_against_four_logs,
)
FACTORS = {"144 MHz": 1, "1.3 GHz": 1, "2.3 GHz": 2, "10 GHz": 4}  # by the Sezioni rule book
ROUNDS = {
    "iac": ("iac-2025", "2025-03-144", "2IT", ["144 MHz"]),
    "sezioni": ("sezioni-2026", "2026-03-144", "1A", ["144 MHz"]),
    "microwaves": ("sezioni-2026", "2026-04-shf", "3A", ["1.3 GHz", "2.3 GHz", "10 GHz"]),
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ROUNDS)
def test_each_mistake_costs_the_station_that_made_it_and_no_other(name, seed):
    round_ = plant.Round(*ROUNDS[name], seed, each=14 + 6 * len(ROUNDS[name][3]))
    for mistake in (*OF_A_LOG, *OF_A_QSO, *(OF_THE_EXCHANGE if name != "iac" else ())):
        mistake(round_)
    verdicts, entries, notices = round_.adjudicate()

    for record, verdict in verdicts.items():
        if record.loses == "if_unshown":  # test_serials.py says when it is shown
            record.loses = "" if verdict == "ok" else "time_off"

    def as_planted(record, verdict):
        return "" if verdict in COUNTS else "any" if record.loses == "any" else verdict

    assert [(r.owner.call, r, v) for r, v in verdicts.items() if as_planted(r, v) != r.loses] == []
    assert {(notice.kind, notice.call) for notice in notices} >= round_.notices
    for station in (station for station in round_.stations if station.sends_log):
        kms, (entry, _) = round_.kilometres(station), entries[station.header.get("call", station.call)]
        assert entry.km == sum(kms.values())
        if name != "iac":
            sections = {(r.band, r.code) for r in kms if r.code and r.is_multiplier}
            assert entry.total == sum(FACTORS[r.band] * km for r, km in kms.items()) * len(sections)
    assert round_.adjudicate(order=1) == (verdicts, entries, notices)
