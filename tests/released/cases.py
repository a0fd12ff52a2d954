"""The commands and the Python that the recorder runs, each with the precision that it is held to.

A case's files are those of inputs/, tests/samples and resources/examples.
"""

LAGS = "-K 0.6 -T 10 -a 0.2 -L 5"
LEVEL = "-K 0.009 -T 36 -L 25 --integrating"
RATIO = '--num "-1 1" --den "1 3 3 1" -L 0.5'
DELTAV = "--block deltav --time-unit min --pv-span 80 --out-span 100"
COLUMN = "resources/examples/wood_berry.json"
EXCHANGER = "resources/examples/heat_exchanger.csv"
LOGGER = (
    "logger.txt --time Zeit --input Ventil --output 3 --encoding cp1252 --separator ; --decimal , "
    "--date-order dmy --keep-dropouts --start 4 --end 230 --model first-order"
)
WORKBOOK = "book.xlsx --sheet Trend --time-format min --method 123c"
UNTIMED = "untimed.csv --sample-time 2 --input-before 40"

_EXACT_COMMANDS = [
    "moot --version",
    "moot --help",
    "moot tune -h",
    "moot blocks",
    "moot blocks --json",
    f"moot evaluate {LAGS} --kp 2,9 --ti 13 --td 2.5 --beta 0.8 --alpha 0.2 --scan 0.5 --json",
    f"moot evaluate {LEVEL} --kp 0.8 --ti 400 --json",
    f"moot evaluate {RATIO} --kp 0.3 --ti 2 --td 0.5 --json",
    f"moot evaluate {LAGS} --kp 30 --ti 13 --json",
    f"moot evaluate {LAGS} --kp 2 --ti 13",
    f"moot front {LAGS} --json -o front.csv",
    f"moot front {LAGS} --ms 2 --two-costs --output front.csv",
    f"MOOTUNING_DB=fronts-1.h5 moot front {LAGS} --ms 2 --json",
    "moot simulate --process tank-heater --kp 5.21 --ti 105.8 --td 22.3 --beta 0.79 --alpha 0.2 "
    "--setpoint-step 2 --duration 900 --scan 1 --noise 0.01 -o run.csv --json",
    "moot simulate --process van-de-vusse --kp 2 --ti 1 --load-step 0.5 --json",
    "moot simulate --process wastewater --kp 1 --ti 20",
    "moot simulate --process tank-heater --bump --bump-size 4 --output bump.csv --json",
    "moot db info --json",
    "moot db info fronts-1.h5",
    "moot db verify fronts-1.h5 --json",
    "MOOTUNING_DB=fronts-1.h5 moot db info --json",
    # Refusals.
    "moot retune",
    "moot tune --json",
    f"moot tune {LAGS} --no-such-flag",
    "moot tune -K 0 -T 10 -L 5 --json",
    f"moot tune {LAGS} --ms 1",
    f"moot tune {LAGS} --jr 2",
    f"moot tune {LAGS} --noise 0.1",
    f"moot tune {LAGS} --pv-span 80",
    f"moot tune {LAGS} --block deltav",
    f"moot tune {LAGS} --block none",
    f"moot tune {LAGS} --report report.doc",
    f"moot tune {LAGS} --data {EXCHANGER}",
    f"moot tune {LAGS} --jdi 0 --jdo 0 --jr 0",
    f"moot evaluate {LAGS} --kp 2",
    f"moot front {LAGS} --method best",
    "moot compare -K 1 -T ten -L 1",
    "moot identify missing.csv",
    f"moot identify {EXCHANGER} --input Valve",
    "moot simulate --process tank-heater --bump",
    "moot batch loops.csv",
    "moot batch loops.csv -o loops.csv",
    f"moot goal {LAGS} --phase 60",
    f"moot goal {LAGS} --block deltav --time-unit s --current GAIN=1",
    f"moot fopid {LAGS} --front front.csv",
    f"moot fopid {LEVEL}",
    "moot multiloop block-1.json",
    "moot multiloop matrix-1.json --block deltav --current GAIN=1",
    "moot db info loops.csv",
]
_OPTIMISED_COMMANDS = [
    f"moot tune {LAGS} --ms 2 --jdi 0 --jr 0.2",
    f"moot tune {LAGS} --json",
    f"moot tune {LAGS} --ms 2 --jdi 0 --jr 0.2 --no-polish --json",
    f"moot tune {LAGS} --jdi 0 --jdo 0 --jr 0 --json",
    f"moot tune {LEVEL} --pi --pick nash --jdo 1 --json",
    f"moot tune {RATIO} --scan 0.1 --max-kp 0.5 --noise 0.2 --json",
    f"moot tune -K -0.6 -T 10 -a 0.2 -L 5 {DELTAV} --jdi 0.3 --current 'GAIN=1.2 RESET=500' "
    "--tag TIC-101 --report report.csv --json",
    f"moot tune {LAGS} --block yokogawa-centum --time-unit s --weight 0 --report report.json",
    f"moot tune {LAGS} --block block-1.json --time-unit min --report report.html --json",
    f"MOOTUNING_DB=fronts-1.h5 moot tune {LAGS} --ms 2 --no-polish --report report.txt --json",
    f"moot tune --data {LOGGER} --json",
    f"moot tune --data {WORKBOOK} --report report.json",
    f"moot tune --data {UNTIMED} --pi --report report.csv",
    f"moot identify {EXCHANGER} --json",
    f"moot identify {LOGGER} --json",
    f"moot identify {WORKBOOK} --json",
    f"moot identify {UNTIMED} --json",
    "moot identify logger.txt",
    f"moot front {LEVEL} --pi --two-costs --method nbi --subproblems 8 --scan 2 --json",
    f"moot front {RATIO} --two-costs --method ws --subproblems 5 --max-kp 0.5 -o front.csv",
    f"moot front {LAGS} --two-costs --optimize --method nnc --json",
    f"moot front {LAGS} --travel -o front.csv --json",
    f"moot compare {LAGS} --ms 2 --kp 2 --ti 12 --td 2 --beta 0.9 --alpha 0.2 --scan 0.2 --json",
    f"moot compare {LEVEL} --pi --json",
    f"moot compare {RATIO}",
    "moot batch loops.csv -o settings.csv --json",
    f"moot batch tags.csv --output settings.csv {LAGS} --ms 1.8 --jdi 0 --jdo 1 --jr 0.4 --pi "
    f"--scan 0.1 --max-kp 1.5 --noise 0.01 {DELTAV} --weight 1 --encoding cp1252 --separator ; "
    "--decimal , --semicolons",
    f"moot batch book.xlsx --sheet Loops -o settings.csv {LEVEL} --pick nash",
    f"moot batch tags.csv -o settings.csv {RATIO} --jdi 0 --jdo 0 --jr 0 --json",
    f"moot goal {LAGS} --phase '65 50' --gain '3.2 2.2 2' --crossover '40 25' --error '0 20' "
    f"--gamma 0.5 --scan 0.2 {DELTAV} --weight 1 --tag TIC-101 --report report.csv --json",
    "moot goal -K 1 -T 12.9 -L 2.8 --report report.json",
    f"moot goal {LEVEL} --json",
    "moot goal --num 2 --den '10 1' -L 3 --json",
    "moot fopid -K 1 -T 1 -L 0.67 --ms range --scan 0.02 --time-unit min -o roots.csv "
    "--tag TIC-101 --report report.csv --json",
    "moot fopid -K 1 -T 1 -L 0.67 --output roots.csv --report report.json",
    f"moot fopid {RATIO} --json",
    f"moot multiloop {COLUMN} --pick blt --evaluations 600 --report report.html",
    "moot db build -o tiny.h5 -a 0.2 --delay-ratio 0.5 --ms 2 --subproblems 6 && "
    f"MOOTUNING_DB=tiny.h5 moot tune {LAGS} --ms 2 --jdi 0 --jr 0.2 --json",
    f"moot fopid {LAGS} --optimize --seed 1 --front front.csv --json",
    "moot multiloop matrix-1.json --pick infinity --min-ms 1.1 --ms 1.9 --mp 1.4 --lcm 5 "
    f"--scan 0.1 --seed 1 --evaluations 600 {DELTAV} --weight 1 --tag Column -o front.csv "
    "--report report.csv --json",
    f"moot multiloop {COLUMN} --point 1 --evaluations 600 --output front.csv --report report.json",
    f"moot multiloop {COLUMN} --min-ms 1.9 --lcm 0.5 --evaluations 600 --json",
    "moot db build --output tiny.h5 --a 0:0.5:0.5 --delay-ratio 1 --ms 1.6 --subproblems 6 "
    "--workers 1 --json && moot db verify tiny.h5 --json",
    "moot db build -a 0 --delay-ratio 1 --ms 1.6 --subproblems 6 --json",
]
COMMANDS = dict.fromkeys(_EXACT_COMMANDS, "exact") | dict.fromkeys(_OPTIMISED_COMMANDS, "optimised")

_EXACT_PYTHON = [
    "plant",
    "Plant(0.009, 36, L=25, integrating=True)",
    "TransferFunction([-1, 1], [1, 3, 3, 1], L=0.5)",
    "Pid(2.9, 13, 2.5, 0.8)",
    "Noise(0.1, 0.5)",
    "evaluate(plant, Pid(2.9, 13, 2.5, 0.8), scan=0.5, noise=Noise(0.1, 0.5))",
    "evaluate(plant, Pid(30, 13))",
    "evaluate_many(Plant(1, 1, 0, 1), [[0.847, 1.32, 0, 1], [9, 1, 0, 1]])",
    "pareto_front(plant)",
    "pickled(pareto_front(plant, 2, objectives=('Jdi', 'Jr'))).costs",
    "values = plant, Pid(1, 2), Noise(0.1, 1), TransferFunction([1], [1, 1], 1)\n"
    "[pickled(value) == value and hash(pickled(value)) == hash(value) for value in values]",
    "results = tune(plant), evaluate(plant, Pid(2, 12)), identify_file('logger.txt')\n"
    "results += (tune_block(plant, 'deltav', time_unit='s'),)\n"
    "[pickled(result).to_dict() == result.to_dict() for result in results]",
    "import json\n"
    "notes = tune(Plant(1, 10)).notes + identify_file('logger.txt').notes\n"
    "first, text = notes[0], ''.join(notes[:1])\n"
    "[first == text, first in {text}, f'{first}' == text, first + '!' == text + '!',\n"
    " json.loads(json.dumps(notes)) == list(notes), pickled(notes) == notes]",
    # Refusals.
    "Plant(0, 10, L=5)",
    "Plant(1, -1, L=5)",
    "Plant(1, 10, -0.2, 5)",
    "Plant(1, 10, L=float('nan'))",
    "Plant(1, 1, L=500)",
    "TransferFunction([1, 1], [1, 1])",
    "TransferFunction([1], [1, -1])",
    "Pid(0, 1)",
    "Pid(1, 0)",
    "Pid(1, 1, -1)",
    "Pid(1, 1, beta=-1)",
    "Pid(1, 1, 1, alpha=0)",
    "Noise(-1, 1)",
    "Noise(1, 0)",
    "evaluate('plant', Pid(1, 1))",
    "evaluate(plant, (1, 1))",
    "evaluate_many(plant, [[1, 2]])",
    "tune(plant, ms=1)",
    "tune(plant, limits={'Jr': 2})",
    "tune(plant, limits={'IAE': 0})",
    "tune(plant, controller='pd')",
    "tune(plant, pick='best')",
    "tune(plant, scan=-1)",
    "tune(plant, max_kp=0)",
    "tune(plant, noise=0.1)",
    "pareto_front(plant, method='best')",
    "pareto_front(plant, objectives=['Jr'])",
    "pareto_front(plant, subproblems=1)",
    "tune_block(plant, 'none')",
    "tune_block(plant, 'deltav')",
    "tune_block(plant, 'deltav', time_unit='s', pv_span=-1, out_span=100)",
    "tune_block(plant, 'yokogawa-centum', time_unit='s', weight=0.5)",
    "identify_file('missing.csv')",
    "identify_file('logger.txt', time='Uhr')",
    "identify_file('logger.txt', input='Valve')",
    "identify_file('logger.txt', output=9)",
    "identify_file('logger.txt', model='third-order')",
    "identify_file('logger.txt', method='guess')",
    "identify_file('logger.txt', start=200, end=100)",
    "identify_file('logger.txt', input_before=float('nan'))",
    "identify_file('untimed.csv', sample_time=-1)",
    "identify_file('book.xlsx', sheet='None')",
]
_OPTIMISED_PYTHON = [
    "tune(plant, 1.8, {'Jdi': 0.2, 'Jdo': 0.9}, scan=0.5, max_kp=3, noise=Noise(0.1, 0.5))",
    "tune(plant, 2, None, 'pi', pick='nash', polish=False).pid",
    "tune(plant, limits={'Jdi': 0, 'Jdo': 0, 'Jr': 0})",
    "tune_block(plant, 'deltav', 2, {'Jr': 0}, time_unit='min', pv_span=80, out_span=100)",
    "tune_block(plant, 'block-1.json', time_unit='min').fields",
    "identify_file('book.xlsx', sheet=2, method='123c', start=2, end=170).plant",
    "pareto_front(plant, 2, True, controller='pi', objectives=('Jdi', 'Jr'), subproblems=5).pids",
    "identify_file('logger.txt', time=1, input='Ventil', output=3, model='second-order')",
    # The examples of the README and the manual, each with a last line that gives its results.
    """\
from engine import Plant, tune

tuning = tune(Plant(K=0.6, T=10, a=0.2, L=5), ms=2, limits={"Jdi": 0, "Jr": 0.2})
print(tuning.pid, tuning.costs)
tuning.pid, tuning.costs""",
    """\
from engine import Infeasible, Pid, Plant, evaluate, evaluate_many, pareto_front, tune

plant, limits = Plant(K=0.6, T=10, a=0.2, L=5), {"Jdi": 0.1, "Jr": 0.2}
try:
    tuning = tune(plant, ms=2, limits=limits, controller="pid")
except Infeasible as error:
    tuning = tune(plant, ms=2, limits=limits | error.relax)

phase = evaluate(plant, Pid(Kp=2.9, Ti=13, Td=2.5, beta=0.8)).margins.phase
front = pareto_front(plant, ms=2)
tuning.pid, phase, front.costs, evaluate_many(plant, front.pids)""",
    """\
from engine import Noise, Plant, TransferFunction, identify_file, tune, tune_block

capped = tune(TransferFunction([-1, 1], [1, 3, 3, 1], L=0.5), scan=0.1, max_kp=0.5)

found = identify_file("resources/examples/heat_exchanger.csv")
noisy = tune(found.plant, noise=Noise(found.noise, found.sample_time, found.move))

level = Plant(K=0.009, T=36, L=25, integrating=True)
sheet = tune_block(level, "deltav", controller="pi", time_unit="s", pv_span=4, out_span=100)
{"capped": capped.pid, "noisy": noisy.pid, "notes": noisy.notes, "fields": sheet.fields}""",
]
PYTHON = dict.fromkeys(_EXACT_PYTHON, "exact") | dict.fromkeys(_OPTIMISED_PYTHON, "optimised")
