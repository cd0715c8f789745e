"""A contest log robot.

The public interface is the `mailbot` command, its JSON and its files. In Python only `__version__`
is public: every submodule is private and may change in any release.
"""

__all__ = ["__version__"]
__version__ = "1.0.0"
