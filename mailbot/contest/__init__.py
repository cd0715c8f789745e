"""Contest files, and the pure rules that apply them. Private."""

__all__: list[str] = []
