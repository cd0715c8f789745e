import pytest

from mailbot.contest.editions import catalogue
from mailbot.render.wording import Wording
from mailbot.season import lists


def reasons(listing):
    return [Wording("en")(f"import.{one.code}", **one.values) for one in listing.left_out]


def read(tmp_path, text):
    (tmp_path / "list.csv").write_text(text)
    return lists.read([tmp_path / "list.csv"], catalogue.load("iac-2025", tmp_path), "144", logs_too=False)


@pytest.mark.parametrize(
    "text",
    [
        "Pos;Nominativo stazione;Best DX\n1;IK4ZZA;IT9ZZF\n2;IZ5ZZB Mario;\n",
        "Elenco delle stazioni\nODX call,Pos,Call sign\nIT9ZZF,1,IK4ZZA\n,2,IZ5ZZB\n",
        "Pos\tPartecipante\tBest DX\n1\tIK4ZZA\tIT9ZZF\n2\tIZ5ZZB\tS59ZZQ\n",
        "Pos  Nominativo stazione  Km     Best DX\n  1  IK4ZZA               1,200  IT9ZZF\n  2  IZ5ZZB/P\n",
        "Best DX call   Pos   Call\nIT9ZZF         1     IK4ZZA\n               2     IZ5ZZB\n",
        "Pos Nominativo stazione Best DX\n1 IK4ZZA IT9ZZF\n2 IZ5ZZB S59ZZQ\n",
        "Elenco delle stazioni ammesse\nIK4ZZA, IZ5ZZB\n",
        "Pos;Call;Best DX;;\n;;;;\n;;Loc;Call;km\n1;IK4ZZA;JN76GB;S59ZZQ;300\n2;IZ5ZZBMario;;;\n",
        "Nominativo\nIK4ZZA\nIZ5ZZB\n",
    ],
)
def test_only_the_entrants_column_is_credited(tmp_path, text):
    listing = read(tmp_path, text)
    assert (listing.by_band, reasons(listing)) == ({"144": {"IK4ZZA", "IZ5ZZB"}}, [])


def test_a_lookalike_is_skipped_with_the_likely_call(tmp_path):
    listing = read(tmp_path, "IOZZD\n1K8ZZN\nlZ5ZZB\nLZ1ZZB\n")
    assert listing.by_band == {"144": {"LZ1ZZB"}}
    assert [line.split()[-1] for line in reasons(listing)] == ["I0ZZD", "IK8ZZN", "IZ5ZZB"]


def test_a_second_column_of_calls_and_a_glued_word_are_skipped_aloud(tmp_path):
    listing = read(tmp_path, "Nominativo;Operatori;QRB max;Call\nIK4ZZA;IZ5ZZB;12;S59ZZQ\nIK4ZZFMARIO;;;\n")
    assert listing.by_band == {"144": {"IK4ZZA", "IZ5ZZB"}}
    assert "S59ZZQ" in reasons(listing)[0] and reasons(listing)[1].endswith("probably IK4ZZF")
