"""The letters that tell the committee what needs a person. Private."""

__all__: list[str] = []
