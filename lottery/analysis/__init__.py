"""Questions about a problem that commit to nothing: odds, comparison, simulation and paradoxes."""
