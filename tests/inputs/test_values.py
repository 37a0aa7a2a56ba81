from decimal import Decimal

import pytest
from molmass import Formula

from calc_core import InputError, calculate
from calc_core.documents import read_data
from calc_core.inputs.formulas import formula_weight, read_ingredient, weight_of
from calc_core.inputs.numbers import PER_HOUR, PER_YEAR, pounds
from calc_core.inputs.problems import UnreadableError
from tests.support import APPENDIX_1, has_note


def sprayed(**composition):
    site = {"ef_ni": 1} if "Ni" in composition or "NiO" in composition else {}
    return calculate("m09", [{"material": "x", "annual_lb": 100, **site, **composition}])


def nickel(**composition):
    return sprayed(**composition).totals["ni"].annual_lb


@pytest.mark.parametrize(
    ("text", "percent"),
    [
        *[(text, "30") for text in ("10 – 30", "10-30%", "10 to 30", "10% - 30%", ">=10 - <30")],
        *[(text, "1") for text in ("<1", "≤ 1", "1 max", "max. 1%", "less than 1", "1 wt%")],
        *[(text, "85") for text in ("Bal", "BALANCE", "Rem.", ">= 60", "60 min", "> 60%")],
        ("0.5% MAX", "0.5"),
        ("20,5", "20.5"),
        ("18 ± 2", "20"),
        ("500 ppm", "0.05"),
        ("～20", "20"),  # noqa: RUF001
    ],
)
def test_concentrations_as_data_sheets_print_them(text, percent):
    assert nickel(Ni=text, Cr="15-20") == Decimal(percent)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lots", "not a number"),
        ("-5", "negative"),
        ("120", "over 100%"),
        ("30-10", "backwards"),
        ("Trace", "gives no figure"),
        ("30-Oct", "is a date"),
        ("10/30/2026", "is a date"),
        ("46325", "became a date"),
        ("NaN", "not a number"),
    ],
)
def test_a_bad_concentration_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        nickel(Ni=text)


def test_upper_values_may_pass_100_but_lower_ones_may_not():
    assert nickel(Ni="50-80", Cr="30-60") == 80
    with pytest.raises(InputError, match="add up to at least 110%"):
        nickel(Ni="50-80", Cr="60-70")


def test_an_element_and_its_compounds_add_up_to_100_at_most():
    assert float(nickel(Ni=10, NiO=50)) == pytest.approx(10 + 50 * 0.78579, rel=1e-4)
    assert nickel(Ni="0-90", NiO="0-90") == 100


def test_percentages_that_look_like_fractions_get_a_warning():
    assert has_note(sprayed(Ni=0.75, Cr=0.2), "look like fractions")
    assert not has_note(sprayed(Ni=75, Cr=0.2), "look like fractions")


@pytest.mark.parametrize(
    "formula", [*read_data("chemistry")["elements"], "Cr2O3", "Cr3C2", "NiO", "Ni(OH)2", "CoAl2O4"]
)
def test_formula_weights_agree_with_molmass(formula):
    assert float(formula_weight(formula)) == pytest.approx(Formula(formula).mass, rel=2e-4)


def test_a_metals_share_agrees_with_molmass():
    share = weight_of("Cr", "Cr3C2") / formula_weight("Cr3C2")
    assert float(share) == pytest.approx(Formula("Cr3C2").composition()["Cr"].fraction, rel=1e-4)


@pytest.mark.parametrize("name", ["NiCr", "Ni80Cr20", "NiCrAlY"])
def test_an_alloys_name_is_not_a_formula(name):
    with pytest.raises(UnreadableError, match="alloy"):
        read_ingredient(name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,500", 1500),
        ("1 500", 1500),
        ("1.500,5", 1500.5),
        ("25 lbs/yr", 25),
        ("25 pounds per year", 25),
        ("10 kg", 22.0462262),
        ("2.5E-3", 0.0025),
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("2 tons", 4000),
    ],
)
def test_quantities_as_people_write_them(text, expected):
    assert float(pounds(text, PER_YEAR)) == pytest.approx(expected)


def test_a_rate_may_be_per_minute():
    assert float(pounds("75 g/min", PER_HOUR)) == pytest.approx(9.9208, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("25 lb/month", "not per year"),
        ("5 gallons", "not a known unit"),
        ("1e400", "too large"),
        ("1e999999999999", "too large"),
        ("1,50,0", "not a number"),
        ("10²", "not a number"),
        ("inf", "not a number"),
        ("(25)", "negative"),
    ],
)
def test_a_bad_quantity_names_its_cause(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        pounds(text, PER_YEAR)


def test_all_problems_are_reported_at_once():
    row = {"material": "x", "process": "Glue", "control": "Fan", "annual_lb": -1, "Ni": 101}
    with pytest.raises(InputError) as refused:
        calculate(APPENDIX_1, [row])
    keys = [problem.path.rpartition("/")[2] for problem in refused.value.problems]
    assert keys == ["control", "process", "annual_lb", "Ni"]
