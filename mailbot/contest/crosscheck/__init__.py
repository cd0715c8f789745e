"""The cross-check of a round. It starts in verdicts.py, which takes the other files in order. Private."""

__all__: list[str] = []
