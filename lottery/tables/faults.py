"""Refusals of a table."""

from lottery.errors import LotteryError


class TableError(LotteryError):
    """A table cannot be read, or could be read in more than one way."""
