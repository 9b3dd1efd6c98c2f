"""Programs of long loops over arrays, in which conditions are raised midway.

These are the loops that the optimizer vectorizes, and whose checks it moves or removes. So the
model says exactly which condition is raised, in which pass, and what the variables then hold.
"""
