"""From a table's lines to what the form holds."""

import re
from collections.abc import Iterator, Mapping, Sequence

from calc_core.inputs.entries import calculation_of
from calc_core.inputs.fields import ANNUAL, HOURLY, MATERIAL, Inputs
from calc_core.inputs.limits import check_row_count
from calc_core.inputs.numbers import NUMBER, tidy
from calc_core.inputs.opened import Opened
from calc_core.inputs.problems import InputError, Problem, UnreadableError, refusal
from calc_core.inputs.tables import delimited
from calc_core.inputs.tables.booths import Filler, Grouper, as_listed
from calc_core.inputs.tables.columns import (
    Column,
    find_headings,
    keys_in,
    no_headings,
    read_columns,
)
from calc_core.inputs.tables.headings import Headings
from calc_core.inputs.tables.lines import Line, MergedBelow
from calc_core.inputs.tables.separators import decimal_mark, settle_quantity, split_cells
from calc_core.notation import listed

_TOTAL = re.compile(r"((grand|sub)[ -]?)?totals?( (lbs?|pounds|usage|used))?[ :=*]*|sum[ :=]*")
_NAMED_TOTAL = re.compile(r".* (sub-?)?totals?[ :=*]*|(sub-?)?totals? (for|of) .*")
_QUANTITIES = (ANNUAL.key, HOURLY.key)


def _is_total(line: Line, columns: Mapping[str, Column], headings: Headings) -> bool:
    label = tidy(next(c for c in line.cells if c and not isinstance(c, MergedBelow))[:100])
    if "total" not in label and "sum" not in label:
        return False
    described = (key for key in columns if key not in headings.fields or key == "process")
    # "Total" may be a product's name or its supplier's, in a row that is otherwise complete.
    texts = [tidy(line.cell(columns[key].position)) for key in described]
    if _NAMED_TOTAL.fullmatch(label):
        return all(text in ("", label) for text in texts)
    material = tidy(line.cell(columns[MATERIAL.key].position))
    return bool(_TOTAL.fullmatch(label)) and material in ("", label)


def _is_footnote(line: Line, above: Line) -> bool:
    texts = [cell for cell in line.cells if cell]
    set_apart = line.number > above.number + 1 and " " in texts[0]
    marked = texts[0].startswith(("* ", "# ", "Note", "Source:"))
    return len(texts) == 1 and bool(line.cells[0]) and (marked or set_apart)


def _usage_lines(
    header: Line, body: Sequence[Line], columns: Mapping[str, Column], headings: Headings
) -> tuple[list[Line], list[str]]:
    """The lines that hold usage, and a remark on those that were left out."""
    kept, skipped = [], []
    booth_first = columns[MATERIAL.key].position > 0
    last_full = max((line.number for line in body if sum(map(bool, line.cells)) > 1), default=0)
    for above, line in zip((header, *body), body, strict=False):
        own = "".join(cell for cell in line.cells if not isinstance(cell, MergedBelow))
        if not own.strip("-=:_ ") or line.cells == header.cells:
            continue
        aside = _is_footnote(line, above) and (line.number > last_full or not booth_first)
        if aside or _is_total(line, columns, headings):
            skipped.append(str(line.number))
        else:
            kept.append(line)
    rows = "Rows" if len(skipped) > 1 else "Row"
    return kept, [f"{rows} {listed(skipped)}: skipped as a total or a note."] * bool(skipped)


def _cell(line: Line, column: Column, headings: Headings, mark: str) -> str:
    key, _, unit, *_ = column.meaning
    text = line.cell(column.position)
    if key == ANNUAL.key and isinstance(text, MergedBelow):
        raise UnreadableError(
            "One quantity is merged across several rows. Give each row its own, or use one row "
            "and name its processes together, as in Flame Spray/Plasma Spray."
        )
    if key in _QUANTITIES:
        text = settle_quantity(text, mark)
    if unit and re.fullmatch(f"[<>= ]*{NUMBER}", tidy(text[:100])):
        text = f"{text} {unit}"
    field = headings.fields.get(key)
    text = " ".join(text.split())
    return as_listed(field, text) if field and field.choices else text


def _warnings(
    ignored: Sequence[Column], lines: Sequence[Line], columns: Mapping[str, Column]
) -> Iterator[str]:
    if ignored:
        yield f"Ignored, as not an input of this method: {listed(map(str, ignored), most=200)}."
    last = max(column.position for column in columns.values())
    if short := [str(line.number) for line in lines if len(line.cells) <= last]:
        yield (
            f"Row{'s' * (len(short) > 1)} {listed(short)}: fewer cells than headings. "
            "The cells missing at the end were counted as empty."
        )


def _check_composition(
    columns: Mapping[str, Column], ignored: Sequence[Column], inputs: Inputs
) -> None:
    plain_fields = {field.key for field in (*inputs.group, *inputs.row) if not field.section}
    if inputs.needs_composition and columns.keys() <= plain_fields:
        aside = f" Not recognized: {listed(map(str, ignored), most=12)}." * bool(ignored)
        raise refusal(
            "No column gives a weight percent. Add one for each ingredient, headed by its symbol "
            f"or formula, such as {listed(inputs.ingredients)}.{aside}"
        )


def read_lines(lines: Sequence[Line], method: str, inputs: Inputs, separator: str = "") -> Opened:
    headings = Headings(inputs)
    start = find_headings(lines, headings)
    if start is None:
        raise no_headings(lines, headings, inputs)
    header, body = lines[start], lines[start + 1 :]
    if problems := list(split_cells(header, body, separator) if separator else ()):
        raise InputError(problems)
    columns, ignored = read_columns(header, body, headings)
    _check_composition(columns, ignored, inputs)
    body, remarks = _usage_lines(header, body, columns, headings)
    check_row_count(len(body))

    names = {key for key, field in headings.fields.items() if field.kind == "text"}
    numeric = [column for key, column in columns.items() if key not in names]
    mark = decimal_mark((line.cell(c.position) for line in body for c in numeric), separator)
    filler, grouper = Filler(inputs), Grouper(inputs.group)
    places = {key: str(column) for key, column in columns.items()}
    heading_keys = {field.key for field in (*inputs.group, *inputs.row) if field.fills_down}
    for line in body:
        where, typed = f"Row {line.number}", {}
        for key, column in columns.items():
            try:
                if line.cell(column.position):
                    typed[key] = _cell(line, column, headings, mark)
            except UnreadableError as error:
                problems.append(Problem(str(error), f"{where}, {column}"))
        try:
            typed = filler.filled(typed)
        except UnreadableError as error:
            problems.append(Problem(str(error), f"{where}, {columns[inputs.group[0].key]}"))
        if typed.keys() - heading_keys:
            group, row = grouper.add(typed)
            places.setdefault(f"s0/g{group}", where)
            places[f"s0/g{group}/r{row}"] = where
    if problems:
        raise InputError(problems)
    if not grouper.groups:
        raise refusal(f"The table has headings in row {header.number}, but no rows under them.")
    calculation = calculation_of(
        {"name": "", "method": method, "settings": {}, "groups": grouper.groups}
    )
    return Opened(calculation, list(_warnings(ignored, body, columns)), remarks, places)


def read_text_table(text: str, method: str, inputs: Inputs) -> Opened:
    headings = Headings(inputs)
    lines, separator = delimited.split(text, lambda line: len(keys_in(line, headings)))
    return read_lines(lines, method, inputs, separator)
