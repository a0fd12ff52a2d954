"""The balances of the example processes. Plain Python, which the loop compiles.

The last state of each process is its measurement. docs/processes.md credits the models.
"""

import math

from engine.model.arrays import Floats

KINDS = ("linear", "van-de-vusse", "tank-heater", "wastewater", "exothermic-reactor")
LINEAR, VAN_DE_VUSSE, TANK_HEATER, WASTEWATER, EXOTHERMIC_REACTOR = range(len(KINDS))


def rates(kind: int, x: Floats, u: float, load: float, rate: Floats) -> None:
    """Fill `rate` with dx/dt, for the controller's output `u` and the absolute `load`."""
    if kind == VAN_DE_VUSSE:
        k1, k2, k3 = 5 / 6, 5 / 3, 1 / 6
        dilution, percent = 6.341719 * u / 700, 100 / 1.5714
        A, reading = x[0], x[1]  # the reading is the concentration of B, in percent
        rate[0] = dilution * (load - A) - k1 * A - k3 * A * A
        rate[1] = percent * k1 * A - (dilution + k2) * reading
    elif kind == TANK_HEATER:
        stem, coil, tank, well, reading = x[0], x[1], x[2], x[3], x[4]
        opening = 3e-6 * math.exp(math.log(50.0) * (stem - 1))
        flow = opening * math.sqrt((4.14e5 - 1.38e5) / (1 + 5.5e10 * opening * opening))
        heat = 440 * 0.6362 * (coil - tank)
        rate[0] = (u / 100 - stem) / 5
        # `coil` is the mean of the heating fluid's inlet and outlet temperatures.
        rate[1] = (2 * flow * (load - coil) - heat / (800 * 2400)) / 0.0139
        rate[2] = (7e-4 * (24 - tank) + heat / (1200 * 4190)) / (0.0707 * 0.7)
        rate[3] = (2 * tank - well) / 15
        rate[4] = (well - reading) / 15
    elif kind == WASTEWATER:
        biomass, substrate, recycled, oxygen = x[0], x[1], x[2], x[3]
        recycle, waste, biomass_yield = 0.6, 0.2, 0.65
        growth = 0.15 * substrate / (100 + substrate) * oxygen / (2 + oxygen) * biomass
        outflow = load * (1 + recycle)
        rate[0] = growth - outflow * biomass + recycle * load * recycled
        rate[1] = 200 * load - growth / biomass_yield - outflow * substrate
        rate[2] = outflow * biomass - load * (waste + recycle) * recycled
        supply = 0.018 * u * (10 - oxygen) + 0.5 * load
        rate[3] = supply - 0.5 * growth / biomass_yield - outflow * oxygen
    else:
        Da, phi, B, delta = 0.072, 20, 8, 0.05
        conversion, temperature = x[0], x[1]
        reaction = Da * (1 - conversion) * math.exp(temperature / (1 + temperature / phi))
        rate[0] = reaction - conversion
        rate[1] = B * reaction - (1 + delta) * temperature + delta * (u + load)
