"""The verifier checks a transcript from files, with no database, no network and no writing."""
