from mailbot import memo


def test_a_value_is_worked_out_once_until_too_many_are_held(monkeypatch):
    monkeypatch.setattr(memo, "MOST", 2)
    asked = []
    doubled = memo.remembered(lambda number: asked.append(number) or 2 * number)
    assert list(map(doubled, (1, 2, 1, 3, 3, 1))) == [2, 4, 2, 6, 6, 2]
    assert asked == [1, 2, 3, 1]
