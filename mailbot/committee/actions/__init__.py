"""What the committee can do, one action a file. base/action.py says how to add one. Private."""

__all__: list[str] = []
