"""Controller blocks as vendors build them: their fields, and tunings made to fit them.

Only `optimise` imports numba.
"""
