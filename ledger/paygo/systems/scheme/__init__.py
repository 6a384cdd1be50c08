"""Defined-benefit schemes, funded or not, valued prospectively (Trowbridge 1952, Matsumoto 1969).

Arrays run over exact ages on 1 January, from 0 to one past the top age, where nobody is left.
Any axes before the ages are paths. Entrants join as a year starts; exits and rises come at its end.
"""
