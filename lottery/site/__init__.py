"""The public results site and the verifier that runs in a browser."""
