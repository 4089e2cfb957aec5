"""Faults that the user can mend. Each message says where, what and how to mend it."""


class CrossnymError(Exception):
    """The base of every fault that the command line shows without a traceback."""


class InputError(CrossnymError):
    """A corpus, word list, model or results folder cannot be used as it is."""


class SettingsError(CrossnymError):
    """A setting or option is unknown or out of range."""


class SetupError(CrossnymError):
    """The machine lacks something: Java, a jar, an optional package, memory or disk space."""


def check_format(where: object, found: object, supported: int) -> None:
    """Refuse stored data whose format version this release does not know."""
    if found != supported:
        raise InputError(
            f"{where}: format version {found!r}, but this release reads version {supported}. "
            "Upgrade crossnym, or write it again with this release."
        )
