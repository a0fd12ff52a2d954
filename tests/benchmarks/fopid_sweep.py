"""`python -m tests.benchmarks.fopid_sweep [MS ...]`: the optimum against the rule and the PID."""

import sys

from engine import Plant
from engine.methods.fopid.design import design
from engine.methods.fopid.rules import RULE_MS_LEVELS
from tests.support.fractional import inverted_iaes

RATIOS = (0.1, 0.3, 1, 2, 3, 4)


def main(levels):
    print("Ms   L/T  dominated  IAEs over the PID's  over the exact power's  exported Ms  GPIs")
    for ms in levels:
        for r in RATIOS:
            plant = Plant(K=1, T=1, L=r)
            found = design(plant, ms, optimize=True)
            own, pid, rule = (
                [each.figures["Jsp"], each.figures["Jld"]] for each in found.tunings.values()
            )
            exact = inverted_iaes(plant, found.answer.fopid, spans=15, points=2**19)
            changes = "  ".join(
                f"{a / b - 1:+8.2%}"
                for other in (pid, exact)
                for a, b in zip(own, other, strict=True)
            )
            dominated = rule[0] <= own[0] and rule[1] <= own[1]
            if dominated and (true_ms := found.tunings["rule"].figures["Ms"]) > ms:
                fair = design(plant, true_ms, optimize=True).answer.figures
                dominated = rule[0] <= fair["Jsp"] and rule[1] <= fair["Jld"]
                print(f"The next rule has Ms {true_ms:.3f}, and is compared at that.")
            print(
                f"{ms}  {r:3}  {dominated!s:9}  {changes}  {found.controller_ms / ms - 1:+14.2%}  "
                f"{found.gpi['fopid']:.2f} {found.gpi['pid']:.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main([float(word) for word in sys.argv[1:]] or RULE_MS_LEVELS)
