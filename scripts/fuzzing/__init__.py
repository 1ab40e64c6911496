"""Fuzz targets for our own parsers. scripts/fuzz drives them with atheris, and the tests with hypothesis."""
