"""The realistic run of a tuning. Importing this module does not load numba."""


def step_test_text(process: str) -> str:
    """Return the step test of an example process, as the text of a trend file."""
    from engine.processes.nonlinear import bump_csv

    return bump_csv(process)
