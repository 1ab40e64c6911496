"""The parts of `simulate`. All but `findings` import numpy."""
