"""One PI for each of two to four interacting loops (Reynoso-Meza and others, 2012).

Only `system`, `search` and `simulate` import numba.
"""
