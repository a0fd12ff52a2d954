"""One measurement of the window, in a fresh process: MODE LAUNCH_TIME. Prints JSON."""

import json
import sys
import time

TAB_VIEWS = {
    "Response": ("Response", {}),
    "Trade-off": ("Trade-off", {"tradeoff": {"others": "yes"}}),
    "Trade-off's level diagrams": ("Trade-off", {}),
    "Robustness": ("Robustness", {}),
    "Robustness with a what-if": ("Robustness", {"robustness": {"gain": "1.3"}}),
    "Compare": ("Compare", {}),
}


def _until(app, condition):
    from PySide6.QtCore import QEventLoop

    while not condition():
        app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    app.processEvents()
    return time.time()


def _bare():
    import pyqtgraph

    app, window = pyqtgraph.mkQApp(), pyqtgraph.PlotWidget()
    window.plot([0, 1, 4])
    return app, window


def _ours():
    from moot_gui.display import open_application

    app = open_application()
    from moot_gui import theme
    from moot_gui.window import MainWindow

    theme.follow_system(app)
    return app, MainWindow()


def _first_start(app, window, launched):
    from PySide6.QtCore import QTimer

    from moot_gui.tasks.simulator import Phase

    session, beats, timer = window.session, [], QTimer()
    timer.timeout.connect(
        lambda: session.simulator.phase is Phase.COMPILING and beats.append(time.time())
    )
    estimate = _until(app, lambda: session.state.reply is not None)
    assert session.state.answer is None
    assert session.state.reply.pid is not None
    timer.start(5)
    compiled = _until(app, lambda: session.simulator.phase is not Phase.COMPILING)
    checked = _until(app, lambda: session.settled)
    pause = max(b - a for a, b in zip(beats, [*beats[1:], compiled], strict=True))
    return {"estimate": estimate - launched, "checked": checked - launched, "pause": pause}


def _moves(app, window):
    import numpy as np
    import psutil

    from tests.benchmarks.timing import across_the_grid

    session, rng, times, memory = window.session, np.random.default_rng(0), {2: [], 3: []}, []
    for index, (plant, ms) in enumerate(across_the_grid(20, seed=5) * 6):
        if index == 20:  # by now every plant has been seen, and the caches are full
            memory.append(psutil.Process().memory_info().rss / 1e6)
        names = ["Jr", "Jdi", "Jdo"][: 2 + index % 2]
        fields = {name: repr(value) for name, value in plant.to_dict().items()}
        session.edit(**fields, ms_level=ms, use_jdo=len(names) == 3)
        main, moved = rng.permutation(names)[:2]
        session.set_limits(dict.fromkeys(names, 0.6) | {str(main): 0})
        _until(app, lambda: session.settled)
        for place in range(100, 0, -1):
            start = time.time()
            window.priorities.rows[moved].slider.setValue(place)
            times[len(names)].append(_until(app, lambda: session.settled) - start)
    memory.append(psutil.Process().memory_info().rss / 1e6)
    return {"p95": {count: np.percentile(t, 95) for count, t in times.items()}, "memory": memory}


def _moves_by_tab(app, window):
    """The same drags in each view in turn, so that a busy moment falls on all alike."""
    import numpy as np

    from tests.benchmarks.timing import across_the_grid

    session, times = window.session, {view: [] for view in TAB_VIEWS}

    def drawn():
        curves = getattr(tab, "frequency", None)
        return session.settled and not (curves and session.state.answer and curves.outdated)

    for index, (plant, ms) in enumerate(across_the_grid(6, seed=5)):
        fields = {name: repr(value) for name, value in plant.to_dict().items()}
        session.edit(**fields, ms_level=ms, use_jdo=bool(index % 2))
        for view, (title, pages) in TAB_VIEWS.items():
            session.edit(pages=pages, sliders={"Jr": 1.0, "Jdi": 0.0, "Jdo": 0.6})
            tab = window.tabs.open(title)
            if title == "Trade-off":
                tab.show_view("levels" if "level" in view else "front")
            _until(app, lambda tab=tab: getattr(tab, "settled", session.settled))
            for place in range(99, 0, -1):
                start = time.time()
                window.priorities.rows["Jr"].slider.setValue(place)
                times[view].append(_until(app, drawn) - start)
    return {"p95": {view: np.percentile(taken, 95) for view, taken in times.items()}}


def main(mode, launched):
    app, window = _bare() if mode == "bare" else _ours()
    window.show()
    found = {"visible": _until(app, window.windowHandle().isExposed) - launched}
    if mode == "first":
        found |= _first_start(app, window, launched)
    elif mode == "moves":
        found |= _moves(app, window)
    elif mode == "tabs":
        found |= _moves_by_tab(app, window)
    elif mode == "start":
        _until(app, lambda: window.session.settled)
    window.close()
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
