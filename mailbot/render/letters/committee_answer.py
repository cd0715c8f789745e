"""The committee's answer to an entrant's appeal or question."""

from mailbot import times
from mailbot.render.blocks import Banner, Block, Letter, Text
from mailbot.render.wording import Wording
from mailbot.store.tables.answers import Answer
from mailbot.store.tables.messages import Message
from mailbot.text import printable


def paragraphs(text: str) -> list[Block]:
    """A member's own words, a block for each line that they typed."""
    return [Text(printable(line)) for line in text.split("\n") if line.strip()]


def letter(words: Wording, answer: Answer, message: Message, is_appeal: bool) -> Letter:
    """The committee's answer to an entrant. It does not name the member who wrote it."""
    key = f"committee_answer.{answer.verdict}"
    verdict = words(f"{key}_appeal" if is_appeal and answer.verdict != "answered" else key)
    blocks = paragraphs(answer.text)
    if is_appeal and answer.verdict == "upheld":
        blocks.append(Text(words("committee_answer.new_report")))
    blocks.append(Text(words("committee_answer.about", received=times.from_iso(message.received)), small=True))
    banner = Banner([verdict], "good" if answer.verdict == "upheld" else "plain")
    return Letter(words("committee_answer.subject"), banner, blocks, "help")
