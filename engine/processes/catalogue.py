"""The nonlinear example processes, a row of data each. This module does not import numba."""

from dataclasses import dataclass

from engine.model.request import choice
from engine.processes.conditions import Conditions
from engine.processes.kernels import equations


@dataclass(frozen=True)
class Quantity:
    """A signal of a process, its value at rest and its range."""

    name: str
    unit: str
    """The signal's unit, or blank if it has none."""
    rest: float
    low: float = float("-inf")
    high: float = float("inf")

    @property
    def label(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


@dataclass(frozen=True)
class ExampleProcess:
    """A nonlinear example process, with a step test and a closed-loop run that suit it."""

    name: str
    title: str
    description: str
    time_unit: str
    """One of "s", "min" and "h", or blank for dimensionless time."""
    pv: Quantity
    output: Quantity
    load: Quantity
    bump_size: float
    bump_duration: float
    sample_time: float
    """The time between the rows of the step test."""
    setpoint_step: float
    load_step: float
    duration: float
    """The length of a closed-loop run."""
    kind: int
    """Which of the equations it obeys."""
    state: tuple[float, ...]
    """The state at rest, in the order of the equations."""
    longest_step: float
    """The longest step that integrates the equations well, anywhere in the signals' ranges."""
    controller: str = "pid"
    scan: float = 0.0
    max_kp: float | None = None
    """With no dead time to bound the gain, these three give a tuning that a plant could use."""

    def conditions(self, setpoint: float, load: float, scan: float, noise: float = 0) -> Conditions:
        """Return the conditions of a run with these steps, from rest and over the whole range."""
        rest, low, high = self.output.rest, self.output.low, self.output.high
        return Conditions(setpoint, load, rest, low, high, scan=scan, noise=noise)


_ROWS = (
    ExampleProcess(
        name="van-de-vusse",
        title="Van de Vusse reactor",
        description="The feed flow sets the concentration of a product that itself decays. More "
        "feed first washes product out and only then makes more, so the measurement starts the "
        "wrong way.",
        time_unit="min",
        pv=Quantity("Product concentration", "%", 70.000706606),
        output=Quantity("Feed valve", "%", 60.0, 0.0, 100.0),
        load=Quantity("Feed concentration", "mol/L", 10.0, 0.0, 30.0),
        bump_size=2.0,
        bump_duration=5.0,
        sample_time=0.02,
        setpoint_step=1.0,
        load_step=1.0,
        duration=10.0,
        kind=equations.VAN_DE_VUSSE,
        state=(2.91749661103, 70.000706606),
        longest_step=0.01,
    ),
    ExampleProcess(
        name="tank-heater",
        title="Stirred tank heater",
        description="Hot fluid in a coil heats a stirred tank of constant level. The valve is "
        "equal-percentage, so the gain grows as it opens, and a thermowell slows the reading.",
        time_unit="s",
        pv=Quantity("Tank temperature", "%", 76.0001824437),
        output=Quantity("Heating valve", "%", 34.44, 0.0, 100.0),
        load=Quantity("Heating-fluid temperature", "°C", 320.0, 20.0, 500.0),
        bump_size=10.0,
        bump_duration=600.0,
        sample_time=2.0,
        setpoint_step=2.0,
        load_step=-20.0,
        duration=800.0,
        kind=equations.TANK_HEATER,
        state=(0.3444, 214.026501815, 38.0000912219, 76.0001824437, 76.0001824437),
        longest_step=0.5,
    ),
    ExampleProcess(
        name="wastewater",
        title="Wastewater aeration",
        description="Air keeps up the oxygen that activated sludge uses to digest waste. The "
        "oxygen answers in hours and the sludge in days, and air does less as the water nears "
        "saturation.",
        time_unit="h",
        pv=Quantity("Dissolved oxygen", "mg/L", 4.99942165792),
        output=Quantity("Aeration rate", "", 27.57, 0.0, 100.0),
        load=Quantity("Dilution rate", "1/h", 0.025, 0.0, 0.1),
        bump_size=3.0,
        bump_duration=15.0,
        sample_time=0.1,
        setpoint_step=0.2,
        load_step=0.005,
        duration=20.0,
        kind=equations.WASTEWATER,
        state=(298.234318424, 10.2944929137, 596.468636849, 4.99942165792),
        longest_step=0.02,
        controller="pi",
        scan=0.02,
        max_kp=25.0,
    ),
    ExampleProcess(
        name="exothermic-reactor",
        title="Exothermic reactor",
        description="A jacket holds the temperature of a reaction that heats itself, in "
        "dimensionless units. It rests at high conversion; too much cooling puts the reaction out.",
        time_unit="",
        pv=Quantity("Reactor temperature", "", 7.09531658635),
        output=Quantity("Jacket temperature", "", 0.0, -50.0, 50.0),
        load=Quantity("Jacket temperature upset", "", 0.0, -50.0, 50.0),
        bump_size=10.0,
        bump_duration=8.0,
        sample_time=0.05,
        setpoint_step=0.1,
        load_step=5.0,
        duration=5.0,
        kind=equations.EXOTHERMIC_REACTOR,
        state=(0.931260301958, 7.09531658635),
        longest_step=0.002,
        controller="pi",
        scan=0.02,
        max_kp=60.0,
    ),
)

EXAMPLES: dict[str, ExampleProcess] = {example.name: example for example in _ROWS}


def example_named(name: str) -> ExampleProcess:
    return EXAMPLES[choice(name, "process", tuple(EXAMPLES))]
