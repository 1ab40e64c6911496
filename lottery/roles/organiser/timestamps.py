"""Keep an authority's timestamp with its ceremony."""

from lottery.errors import LotteryError
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.limits import MAX_TIMESTAMP_LENGTH
from lottery.store.append import add_timestamp
from lottery.store.home import Home
from lottery.store.queries import Ceremony


def attach_timestamp(ceremony: Ceremony, response: bytes, home: Home) -> int:
    """Keep an authority's RFC 3161 response. Return the second by which it says the commitment existed."""
    from lottery.protocol.evidence.timestamps import check_timestamp

    if len(encoded := to_base64(response)) > MAX_TIMESTAMP_LENGTH:
        raise LotteryError(f"the timestamp is longer than the limit of {MAX_TIMESTAMP_LENGTH:,} characters of base64.")
    seconds = check_timestamp(response, ceremony.commitment)
    with home.database().writing() as connection:
        add_timestamp(connection, ceremony.opening_index, encoded)
    return seconds
