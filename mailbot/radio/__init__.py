"""Callsigns, locators and bands. Private."""

__all__: list[str] = []
