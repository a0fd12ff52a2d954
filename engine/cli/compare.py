"""`moot compare`."""

from engine.cli.groups import grouped
from engine.cli.options import AsJson, MsLimit, PidOptions, PiOnly, PlantOptions, Scan, stated_loop
from engine.cli.terminal import flag, prepare_kernels, show
from engine.reports.listings import comparison_sections
from engine.workflow.compare import compare_rules


@grouped(plant=PlantOptions, tuning=PidOptions)
def run(
    plant: PlantOptions,
    tuning: PidOptions,
    ms: MsLimit = None,
    pi: PiOnly = None,
    scan: Scan = None,
    as_json: AsJson = False,
) -> None:
    """Judge the published rules on a plant, beside our balanced pick and any tuning given."""
    loop = stated_loop(plant, ms=ms, pi=pi, scan=scan)
    given = None if tuning == PidOptions() else tuning.pid()
    prepare_kernels()
    result = compare_rules(loop, given)
    show(result.to_dict(flag), comparison_sections(result, flag), as_json)
