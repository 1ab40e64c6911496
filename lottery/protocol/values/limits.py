"""Limits on what is read and written. Published transcripts verify for ever, so none may be lowered."""

MIB = 2**20

MAX_INTEGER = 2**53 - 1
MAX_SEATS = 10**12
MAX_UNITS = 2_000_000
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 2_000
MAX_SOURCES = 64

MAX_FILE_BYTES = 1024 * MIB
MAX_NESTING = 32
MAX_EVIDENCE_BYTES = 8 * MIB
MAX_EVIDENCE_KINDS = 64
MAX_PROOF_HASHES = 64
MAX_NOTE_BYTES = 64 * 1024
MAX_NOTE_SIGNATURES = 100
MAX_COSIGNATURES = 64
MAX_TIMESTAMPS = 16
MAX_TIMESTAMP_LENGTH = 64 * 1024

# A result is shorter than its problem, so a problem of this size leaves its transcript within the file limit.
MAX_PROBLEM_BYTES = 480 * MIB
