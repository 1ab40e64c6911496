"""Places among entrants: the order, the stages and withdrawals. Nothing here is random or does any I/O."""
