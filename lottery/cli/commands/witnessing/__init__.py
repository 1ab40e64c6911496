"""`lottery witness`: one group for the witness, and for the organiser who asks them."""
