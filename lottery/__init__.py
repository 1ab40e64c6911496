"""Share seats by a public lottery that anyone can verify."""

__version__ = "0.1.0"
