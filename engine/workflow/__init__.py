"""A loop as the user states it, and the one way from there to a tuning."""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.identify.envelope import Line
    from engine.identify.result import (
        DOUBLE_POLE,
        FIRST_ORDER,
        INTEGRATING,
        METHOD_MODELS,
        SECOND_ORDER,
    )
    from engine.loop.open_loop import open_loop_step
    from engine.pareto.levels import norm_levels
    from engine.processes.catalogue import EXAMPLES, ExampleProcess
    from engine.processes.conditions import ClosedLoopRun
    from engine.reading import ColumnChoice, ReadOptions
    from engine.workflow.analysis.compare import (
        CURRENT,
        NEW,
        PINNED,
        CompareRow,
        compare_given,
        compare_tuning,
        rule_rows,
    )
    from engine.workflow.analysis.fit import FitJob, FitReply, TrendFitter, TrendSource
    from engine.workflow.analysis.fronts import (
        FrontInputs,
        FrontTable,
        find_front,
        find_other_fronts,
        find_travel,
        standard_form,
    )
    from engine.workflow.analysis.robustness import (
        ErrorMap,
        LoopAnalysis,
        ModelErrors,
        WhatIfAnalysis,
        analyse_loops,
        analyse_what_if,
        map_errors,
    )
    from engine.workflow.codec import (
        DECODING_ERRORS,
        LONGEST_TEXT,
        check_type,
        damage_reason,
        decode_form,
        encode_form,
    )
    from engine.workflow.fields import Check, Fields
    from engine.workflow.fitted import FittedModel
    from engine.workflow.form import (
        KIND_FIELDS,
        PLANT_FIELDS,
        RUN_PAGE,
        UNIT_WORDS,
        LoopForm,
        first_form,
        polynomial_texts,
    )
    from engine.workflow.kept_trend import KeptTrend
    from engine.workflow.loop_file import (
        LOOP_SUFFIX,
        FileStamp,
        is_loop_file,
        open_form,
        read_loop_file,
        save_form,
    )
    from engine.workflow.multiloop import MULTILOOP_PICKS, GivenPis
    from engine.workflow.preview import (
        judge_pinned,
        responses_of,
        settling_span,
        slider_places,
        slider_reach,
        suggested_caps,
    )
    from engine.workflow.read import method_loop, read_form
    from engine.workflow.run import (
        RUN_STEP_WORDS,
        RunJob,
        RunResult,
        checked_conditions,
        run_tuning,
        usual_conditions,
    )
    from engine.workflow.run_form import (
        NO_ANTI_WINDUP,
        ON_MODEL,
        SHOWN,
        YES,
        is_set,
        process_in_use,
        process_of,
        with_fit,
    )
else:
    offer_lazily(globals())
