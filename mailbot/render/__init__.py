"""What people read: mail, site, maps and diplomas. Private."""

__all__: list[str] = []
