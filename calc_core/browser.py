"""What the page asks of Python. Each request and reply is one JSON text.

Modules are imported where they are first needed, to keep the first result quick.
"""

import json
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from calc_core import saved
from calc_core.conditions import calculating
from calc_core.evaluation import Evaluation, evaluate
from calc_core.inputs.entries import Calculation
from calc_core.inputs.problems import InputError
from calc_core.outputs import html
from calc_core.outputs.html_blocks import LiveWriter

Message: TypeAlias = dict[str, Any]

_MOST_PROBLEMS = 50


def _evaluated(calculation: Calculation) -> Evaluation:
    try:
        return evaluate(calculation)
    except InputError as error:
        return Evaluation(None, list(error.problems), {})


def view(calculation: Calculation, writer: LiveWriter) -> Message:
    """Everything that the page shows for what the form holds. The site's build uses it too."""
    result, problems, readings = _evaluated(calculation)
    return {
        "html": html.live_result(result, writer) if result else html.problem_list(problems),
        "brief": html.brief(result) if result else html.brief_problems(problems),
        "problems": {p.path: {"message": p.message, "missing": p.missing} for p in problems[::-1]},
        "readings": readings,
        "stamp": saved.stamp(result),
    }


def _calculate(request: Message) -> Message:
    return view(request["calculation"], LiveWriter(request["root"], request["unfolded"]))


def _open(request: Message) -> Message:
    from base64 import b64decode

    from calc_core import opening

    method = request["method"]
    if "link" in request:
        opened = opening.for_method(saved.from_link(request["link"]), method)
    elif "text" in request:
        opened = opening.open_text(request["text"], method)
    else:
        opened = opening.open_bytes(b64decode(request["data"]), method)
    # A saved calculation opens as it was saved, even half finished.
    problems = opening.evaluate_opened(opened).problems if opened.is_table else []
    return {
        "calculation": opened.calculation,
        "isTable": opened.is_table,
        "notices": [*opened.warnings, *opened.remarks],
        "problems": _listed(InputError(problems)),
    }


def _file(content: bytes) -> Message:
    from base64 import b64encode

    return {"data": b64encode(content).decode()}


def _export(request: Message) -> Message:
    from calc_core.api import render

    return _file(render(evaluate(request["calculation"]).require_result(), request["format"]))


def _report(request: Message) -> Message:
    from calc_core.outputs.report import report_body

    return {"html": report_body(evaluate(request["calculation"]).require_result())}


def _save(request: Message) -> Message:
    calculation = request["calculation"]
    return _file(saved.to_file(calculation, _evaluated(calculation).result).encode())


def _link(request: Message) -> Message:
    calculation = request["calculation"]
    return {"link": saved.to_link(calculation, _evaluated(calculation).result)}


_HANDLERS: Mapping[str, Callable[[Message], Message]] = {
    "calculate": _calculate,
    "open": _open,
    "export": _export,
    "report": _report,
    "save": _save,
    "link": _link,
}


def _listed(error: InputError) -> list[str]:
    more = len(error.problems) - _MOST_PROBLEMS
    return [*map(str, error.problems[:_MOST_PROBLEMS]), *[f"And {more:,} more."] * (more > 0)]


def handle(text: str) -> str:
    request = json.loads(text)
    try:
        with calculating():
            reply = _HANDLERS[request["action"]](request)
    except InputError as error:
        reply = {"refused": _listed(error)}
    except ModuleNotFoundError as error:
        # The worker then fetches the workbook modules and asks again.
        reply = {"needs": error.name}
    return json.dumps(reply)
