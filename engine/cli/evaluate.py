"""`moot evaluate`."""

from engine.cli.groups import grouped
from engine.cli.options import AsJson, PidOptions, PlantOptions, Scan, stated_loop
from engine.cli.terminal import flag, prepare_kernels, show
from engine.reports.listings import evaluation_sections


@grouped(plant=PlantOptions, tuning=PidOptions)
def run(
    plant: PlantOptions, tuning: PidOptions, scan: Scan = None, as_json: AsJson = False
) -> None:
    """Judge a standard-form tuning: stability, IAEs, Ms and margins."""
    request, pid = stated_loop(plant, scan=scan).request, tuning.pid()
    prepare_kernels()
    from engine.loop.evaluate import evaluate

    result = evaluate(request.plant, pid, scan=request.scan)
    show(result.to_dict(flag), evaluation_sections(result, flag), as_json)
