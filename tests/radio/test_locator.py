import pytest
from hypothesis import given
from hypothesis import strategies as st

from mailbot.radio import locator
from tests.making import km

LOCATORS = st.from_regex(r"[A-R]{2}[0-9]{2}[A-X]{2}", fullmatch=True)


def test_distances_of_the_iaru_handbook():
    expected = {"JO65FR": 1, "JO65ER": 6, "JO55US": 48, "JO42LT": 396, "JO40XL": 608, "KO29FX": 851}
    expected |= {"IO87WI": 911, "IP62OA": 1302}
    assert locator.distances("JO65FR", expected) == list(expected.values())


def test_a_whole_number_of_kilometres_is_not_rounded_down():
    assert locator.distances("JN45AA", ["JN47AM"]) == locator.distances("JN47AM", ["JN45AA"]) == [279]


def test_qartest_rounds_to_the_nearest_on_a_larger_sphere():
    # 2.5 degrees of 111.319 km are 278.3 km.
    assert locator.distances("JN45AA", ["JN47AM", "JN45AA"], "qartest") == [278, 1]


@given(LOCATORS, LOCATORS)
def test_any_distance_agrees_with_the_haversine_formula(home, place):
    assert locator.distances(home, [place]) == [km(home, place)]


@pytest.mark.parametrize(
    ("typed", "precision"),
    [("jn61fv", 6), ("JN61 FV", 6), ("JN61FV12", 6), ("JN61", 4), ("JN61FZ", 0), ("JN61F1", 0), ("SN61FV", 0), ("", 0)],
)
def test_precision(typed, precision):
    assert locator.precision(locator.tidy(typed)) == precision
