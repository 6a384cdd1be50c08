"""Studies of the future: scenarios, projections, random paths, solving and calibration.

Series have the shape (paths, years), from the first projected year on. One that is the same on
every path has a single row. No figure of a path depends on which other paths are run with it.
"""
