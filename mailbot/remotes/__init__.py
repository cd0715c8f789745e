"""Copies on other machines, made through rclone: the site, and backups. Private."""

__all__: list[str] = []
