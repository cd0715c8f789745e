import pytest
from hypothesis import given
from hypothesis import strategies as st

from mailbot.contest.editions import catalogue
from mailbot.contest.judging import judge
from mailbot.contest.judging.arrival import Arrival
from mailbot.logs import reader, redaction
from mailbot.logs.reader import LogFile
from mailbot.render.wording import Wording
from tests.making import QSOS, adif, edi, ft8, zipped

CONTESTS, WORDS = catalogue.shipped(), [Wording(language) for language in ("it", "en")]


@pytest.mark.parametrize(
    ("content", "code", "named"),
    [
        (b"START-OF-LOG: 3.0\nCALLSIGN: IK3ZZZ\n", "is_cabrillo", "Cabrillo"),
        (b"2024-03-06,18:15:00,2024-03-06,18:15:45,IZ4ZZY,JN54,144.1755,FT8,-10,-05,,,\n", "is_wsjtx", "wsjtx_log.adi"),
        (b"%PDF-1.7\n", "is_pdf", "PDF"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "is_spreadsheet", "spreadsheet"),
        (b"SQLite format 3\x00", "is_database", "database"),
        (b"\x00\x01\x00\x00Standard Jet DB", "is_database", "database"),
        (b"Rar!\x1a\x07", "is_archive", "zip"),
        (b" \r\n", "is_empty", "empty"),
        (b"Dear manager", "is_unknown", "REG1TEST"),
    ],
)
def test_other_kinds_of_file_are_named_with_what_to_send(check, content, code, named):
    log = check(content)
    (finding,) = (f for f in log["findings"] if f["code"] == code)
    assert not log["accepted"]
    assert named in finding["message"]
    assert "Export" in finding["message"] or "Attach" in finding["message"]


@pytest.mark.parametrize("first", [edi(), edi().rstrip(), edi() + b"\x1a", edi().rpartition(b"\r\n[END")[0]])
def test_logs_pasted_into_one_file_come_apart(first):
    logs = [reader.read(part) for part in reader.split(LogFile(first + edi(QSOS[:1], call="IZ4ZZY")))]
    assert [(log["pcall"].value, len(log.records)) for log in logs] == [("IK3ZZZ", 3), ("IZ4ZZY", 1)]


def damaged(original):
    pieces = st.binary(max_size=6) | st.sampled_from([b";", b"\n", b"<", b">", b"[", b"9" * 30, "²٣".encode(), b'"'])
    edits = st.lists(st.tuples(st.integers(0, len(original)), st.integers(0, 12), pieces), max_size=6)

    def apply(changes):
        data = original
        for start, length, piece in changes:
            data = data[:start] + piece + data[start + length :]
        return data

    return edits.map(apply)


@given(st.binary(max_size=300) | damaged(edi(CToSc="1")) | damaged(adif(ft8("IZ4ZZY", "JN54"), ft8("I1ZZV", "JN35"))))
def test_any_bytes_give_a_result_or_a_finding(data):
    judged = judge.judge(reader.read(LogFile(data)), "log.edi", Arrival(), CONTESTS)
    assert judged.errors or (judged.round and judged.call and judged.tally.qsos)
    assert all(words.finding_at_line(finding) for words in WORDS for finding in judge.all_findings(judged))


@given(damaged(edi()))
def test_a_redacted_copy_has_the_same_qsos(data):
    def calls(content):
        return [(r.line, r.minute, r.call.text) for r in reader.read(LogFile(content)).records if r.call.valid]

    if LogFile(data).kind == "edi":
        assert set(calls(data)) <= set(calls(redaction.edi_copy(LogFile(data).text)))


def test_a_redacted_copy_drops_what_was_glued_to_a_value():
    log = edi(call="IK3ZZZ Mario", locator="JN55VI via Roma").replace(b"[Remarks]", b"[Remarks] Rossi")
    copy = redaction.edi_copy(log.decode().replace("\r", ""), ["NEWBIE"])
    assert copy == edi().replace(b"[Remarks]", b"[Remarks] NEWBIE").replace(b"[END;Logger]\r\n", b"")


def test_a_redacted_copy_holds_values_only():
    def log(name, phone):
        records = [
            f"250304;1900;{call}{name};1;59{name};001;57;002;E18{name};JN54QL{name};12;;N;;{phone}" for call in calls
        ]
        keys = {"PSect": "A. 2IT", "PClub": "E12", "PExch": "E12", "SPowe": "0.5", "CODXC": "IZ4ZZY;JN54QL;12"}
        return edi(records, **{key: value + name for key, value in keys.items()}).decode().replace("\r", "")

    calls = ("IZ4ZZY", "IOZZD")
    typed = (
        log(" Mario Rossi", "tel 3339876543").replace("0.5", "500 mW").replace("[Remarks]", "STXEq=Rossi\n[Remarks]")
    )
    clean = log("", "").replace("[Remarks]", "\n[Remarks]").replace("[END;Logger]\n", "")
    assert redaction.edi_copy(typed).decode().replace("\r", "") == clean


def test_adif_joined_to_edi_is_a_log_of_its_own():
    records = adif(ft8("IZ4ZZY", "JN54"))
    for joined in (edi() + records, records + edi()):
        logs = {log.format: log for log in map(reader.read, reader.split(LogFile(joined)))}
        assert (len(logs["edi"].records), logs["adif"].station.count) == (3, 1)
