"""Keep an authority's timestamp with its ceremony."""

from collections.abc import Sequence

from lottery.errors import LotteryError
from lottery.protocol.evidence.authorities import authority_of, check_could_count, check_counts
from lottery.protocol.evidence.timestamps import as_response, check_timestamp
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.limits import MAX_TIMESTAMP_LENGTH
from lottery.protocol.values.text import FormatError
from lottery.store.append import add_timestamp
from lottery.store.home import Home
from lottery.store.queries import Ceremony


def attach_timestamp(ceremony: Ceremony, response: bytes, home: Home, roots: Sequence[bytes] = ()) -> tuple[int, str]:
    """Keep an RFC 3161 response or token. Return the second by which it says the commitment existed, and who says so.

    One that could count for nobody is refused, and so is one that is not under the DER `roots`, if there are any.
    """
    response = as_response(response)
    if len(encoded := to_base64(response)) > MAX_TIMESTAMP_LENGTH:
        raise LotteryError(f"the timestamp is longer than the limit of {MAX_TIMESTAMP_LENGTH:,} characters of base64.")
    token = check_timestamp(response, ceremony.commitment)
    try:
        if roots:
            check_counts(token, roots)
        else:
            check_could_count(token)
        authority = authority_of(token)
    except FormatError as error:
        raise LotteryError(f"the timestamp would not count, and was not attached: {error}") from None
    with home.database().writing() as connection:
        add_timestamp(connection, ceremony.opening_index, encoded)
    return token.seconds, authority
