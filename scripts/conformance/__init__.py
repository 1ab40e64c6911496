"""Builds conformance/ from the protocol page's rules, with no help from `lottery`: python -m scripts.conformance"""
