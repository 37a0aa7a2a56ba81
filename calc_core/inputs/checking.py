"""From typed text to checked rows, finding every problem in one pass."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from calc_core.figures import Given
from calc_core.inputs.concentrations import Concentration, read_concentration
from calc_core.inputs.entries import GroupEntry, SourceEntry
from calc_core.inputs.fields import ANNUAL, HOURLY, MATERIAL, Field, Inputs
from calc_core.inputs.formulas import NAMES, atoms, formula_weight, read_ingredient, weight_of
from calc_core.inputs.limits import MOST_CHARACTERS
from calc_core.inputs.numbers import tidy
from calc_core.inputs.problems import Problem, UnreadableError
from calc_core.inputs.usage import Group, Row, Usage, Values
from calc_core.notation import listed, plain, quoted


class Rules(NamedTuple):
    """A method's checks across fields. Each runs once the fields that it looks at are readable."""

    row: Callable[[Row], Iterable[Problem]] = lambda _: ()
    settings: Callable[[Values], Iterable[Problem]] = lambda _: ()


def ingredient_title(key: str) -> str:
    return f"{NAMES.get(key, key)} (%)"


def _within_limit(text: str) -> str:
    if len(text) > MOST_CHARACTERS:
        raise UnreadableError(f"This is too long. Use at most {MOST_CHARACTERS} characters.")
    return text


class Checker:
    """Collects the problems, warnings and readings of one calculation."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.readings: dict[str, str] = {}
        self._warnings: list[str] = []
        self._fraction_rows: list[str] = []

    @property
    def warnings(self) -> list[str]:
        found = list(dict.fromkeys(self._warnings))[:10]
        if self._fraction_rows:
            found.append(
                f"The percentages of {listed(self._fraction_rows)} look like fractions: none is "
                "above 1. They were counted as written, so 0.2 is 0.2%. For 20%, enter 20."
            )
        return found

    def source(
        self, entry: SourceEntry, inputs: Inputs, rules: Rules, position: int, name: str = ""
    ) -> Usage:
        settings = Values(entry["settings"], f"s{position}", name)
        if self.read_fields(settings, inputs.settings):
            self.problems += rules.settings(settings)
        groups = [
            self._group(group, inputs, rules, settings, index)
            for index, group in enumerate(entry["groups"])
        ]
        usage = Usage(settings, [group for group in groups if group.rows])
        if not usage.groups:
            path = f"{settings.path}/g0/r0/{MATERIAL.key}"
            self.problems.append(
                Problem(f"Enter at least one {inputs.row_noun}.", name, path, True)
            )
        return usage

    def _group(
        self, entry: GroupEntry, inputs: Inputs, rules: Rules, settings: Values, index: int
    ) -> Group:
        where = [settings.where] if settings.where else []
        if inputs.group:
            where.append(f"{inputs.group_noun.capitalize()} {index + 1}")
        fields = Values(entry["fields"], f"{settings.path}/g{index}", ", ".join(where))
        filled = [
            (number, typed)
            for number, typed in enumerate(entry["rows"])
            if any(map(str.strip, typed.values()))
        ]
        if filled:
            self.read_fields(fields, inputs.group)
        declared = {field.key for field in inputs.row}
        rows = []
        for number, typed in filled:
            label = f"{inputs.row_noun if where else inputs.row_noun.capitalize()} {number + 1}"
            if material := typed.get(MATERIAL.key, "").strip():
                label += f" {quoted(material)}"
            row = Row(typed, f"{fields.path}/r{number}", ", ".join([*where, label]))
            if self.read_fields(row, inputs.row) & self._composition(row, declared):
                self.problems += rules.row(row)
                self._drop_impossible_rate(row)
            rows.append(row)
        return Group(fields, rows)

    def _drop_impossible_rate(self, row: Row) -> None:
        """A zero would pass any hourly limit."""
        rate = row.get(HOURLY)
        if rate and not rate.value and row[ANNUAL].value:
            del row.values[HOURLY.key]
            self._note(row, HOURLY.key, "counted as not given")
            self._warnings.append(
                f"{row.material} is used, so its top rate cannot be 0. It was counted as not given."
            )

    def _note(self, values: Values, key: str, reading: str) -> None:
        values.readings[key] = self.readings[f"{values.path}/{key}"] = reading

    def read_fields(self, values: Values, fields: Sequence[Field[object]]) -> bool:
        before = len(self.problems)
        for field in fields:
            text = values.typed.get(field.key, "").strip() or field.default
            if not text or (field.blank_words and tidy(text) in field.blank_words):
                if field.required:
                    self.problems.append(values.fault(field, field.required, missing=True))
                continue
            try:
                reading = field.read(_within_limit(text))
            except UnreadableError as error:
                self.problems.append(values.fault(field, str(error)))
                continue
            values.values[field.key] = reading.value
            if reading.note:
                self._note(values, field.key, reading.note)
            if reading.warning:
                self._warnings.append(reading.warning)
        return len(self.problems) == before

    def _composition(self, row: Row, declared: set[str]) -> bool:
        before = len(self.problems)
        found: dict[str, tuple[str, Concentration]] = {}
        for key, text in row.typed.items():
            if key in declared or not text.strip():
                continue
            try:
                formula = read_ingredient(_within_limit(key))
                if formula in found:
                    raise UnreadableError(f"{formula} is given twice. Keep one of them.")
                if concentration := read_concentration(_within_limit(text.strip())):
                    found[formula] = key, concentration
                else:
                    self._note(row, key, "counted as not present")
            except UnreadableError as error:
                self.problems.append(row.problem(key, ingredient_title(key), str(error)))
        least = sum((bounds.lower for _, bounds in found.values()), Decimal(0))
        if least > 100:
            key = list(found.values())[-1][0]
            message = (
                f"{listed(found)} add up to at least {plain(least, 10)}%, which is over 100%. "
                "Check each against the data sheet."
            )
            self.problems.append(row.problem(key, ingredient_title(key), message))
        if len(self.problems) > before:
            return False
        for formula, (key, bounds) in found.items():
            percent = 100 - least + bounds.lower if bounds.upper is None else bounds.upper
            row.ingredients[formula] = row.values[key] = Given(percent, "percent")
            row.ingredient_keys[formula] = key
            if reading := _counted_as(row.typed[key], formula, percent):
                self._note(row, key, reading)
        if 0 < max((given.value for given in row.ingredients.values()), default=0) <= 1 and all(
            row.typed[key].strip().replace(".", "").replace(",", "").isdigit()
            for key, _ in found.values()
        ):
            self._fraction_rows.append(str(row.values.get(MATERIAL.key, row.where)))
        return True


def _counted_as(text: str, formula: str, percent: Decimal) -> str:
    if len(atoms(formula)) > 1:
        metal = next((key for key in ("Cr", "Ni") if key in atoms(formula)), None)
        metal = metal or next(iter(atoms(formula)))
        share = percent * weight_of(metal, formula) / formula_weight(formula)
        return f"counted as {plain(percent)}%, which is {plain(share, 4)}% {metal}"
    obvious = text.strip().removesuffix("%").replace(".", "").isdigit()
    return "" if obvious else f"counted as {plain(percent)}%"
