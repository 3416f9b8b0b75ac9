"""Assignments typed as in MATLAB, Octave, Scilab, Julia or Python. They are parsed, never run."""
