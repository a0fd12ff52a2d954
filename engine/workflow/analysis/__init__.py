"""What the window's analysis tabs and trend dialog compute.

Importing these modules loads neither numba nor SciPy; calling their functions may. A function's
last argument, `progress`, is given the share of the work that is done, and may raise to cancel.
"""
