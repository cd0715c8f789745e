"""A round's entries, from its logs, the cross-check and the committee's decisions. Private."""

__all__: list[str] = []
