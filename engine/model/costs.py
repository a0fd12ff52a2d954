"""The figures by which a tuning is judged."""

from dataclasses import asdict, dataclass

COST_NAMES = ("Jdi", "Jdo", "Jr")
"""The three IAEs, in the order of the columns of every cost array. Ms is the fourth column."""

COST_WORDS = {"Jr": "Setpoint", "Jdi": "Input disturbance", "Jdo": "Output disturbance"}
"""The step behind each cost, in the order in which they are shown."""


@dataclass(frozen=True)
class Costs:
    """The costs of a tuning, which can also be looked up by name: `costs["Jr"]`.

    Attributes
    ----------
    Jdi, Jdo, Jr : float
        The IAE after a unit step at the plant's input, at its output, and in the setpoint.
    Ms : float
        The peak of the sensitivity.
    """

    Jdi: float
    Jdo: float
    Jr: float
    Ms: float

    def __getitem__(self, name: str) -> float:
        return self.to_dict()[name]

    def to_dict(self) -> dict[str, float]:
        return asdict(self)
