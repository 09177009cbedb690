"""The failure that every layer below the buffer shares."""


class Unreadable(Exception):
    """The bytes cannot be turned into text."""
