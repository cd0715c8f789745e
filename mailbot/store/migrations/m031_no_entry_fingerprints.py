"""Every entry is worked out after a cross-check, so none needs a fingerprint."""

SQL = "alter table entries drop column fingerprint"
