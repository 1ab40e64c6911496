"""Section 4: where seeds come from, how each is spelled, and the stream that they give."""
