"""What each report says. `engine.export` lays it out."""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.reports.fopid import (
        FAIRNESS,
        ROOT_FORM,
        comparison_table,
        direction_text,
        expected_text,
        fopid_curves_csv,
        fopid_front_csv,
        root_parts,
        roots_csv,
        setting_rows,
        source_text,
        verdict_text,
    )
    from engine.reports.fopid_drawings import RINGS, radar_corners
    from engine.reports.goal import series_text
    from engine.reports.multiloop.tables import (
        PEAK_WORDS,
        STEP_WORDS,
        column_names,
        front_row,
        loop_table,
        multiloop_front_csv,
        step_table,
        steps_csv,
    )
    from engine.reports.points import front_csv, responses_csv
    from engine.reports.report import Tuned, report_on, settings_text
else:
    offer_lazily(globals())
