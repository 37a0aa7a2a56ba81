from decimal import Decimal

import pytest

from calc_core import calculate
from tests.support import APPENDIX_1, as_json, finding, from_example

SHOP = [
    {"booth": "A", "control": "90", "process": "HVOF", "max_lb_per_hr": 1, "Ni": 70, "Cr": 20},
    {"booth": "A", "control": "90", "process": "Plasma", "max_lb_per_hr": 0.5, "Ni": 40},
    {"booth": "B", "control": "99", "process": "Flame", "max_lb_per_hr": 12, "Ni": 85},
]


def shop(change=lambda number, row: {}, **settings):
    rows = [{"material": "m", "annual_lb": 70} | row | change(n, row) for n, row in enumerate(SHOP)]
    return calculate(APPENDIX_1, rows, settings)


def status(result):
    return finding(result, "ni-hourly-limit", "point").status


def test_machine_shop_inc():
    options = as_json(from_example(APPENDIX_1, "machine-shop-inc"))["options"]
    assert options["common_gun_rate"] == {"volume": 0.0956}
    assert [gun["max_lb_per_hr"] for gun in options["gun_rates"]] == [0.0956]
    found = {(o["source"], o["control_percent"]): o for o in options["controls"]}
    assert found["volume", 99]["ni_max_hourly_lb"] == 0.01045
    assert found["volume", 0]["current"]
    assert [key for key, option in found.items() if option["status"] == "met"] == [
        ("volume", 99.97),
        ("point", 99),
        ("point", 99.97),
    ]


@pytest.mark.parametrize("gun", range(3))
def test_a_guns_allowance_meets_the_limit_and_a_little_more_does_not(gun):
    rate = as_json(shop())["options"]["gun_rates"][gun]["max_lb_per_hr"]
    assert status(shop(lambda n, _: {"max_lb_per_hr": rate} if n == gun else {})) == "met"
    assert (
        status(shop(lambda n, _: {"max_lb_per_hr": rate * 1.011} if n == gun else {})) == "exceeded"
    )


def test_the_common_rate_meets_the_limit():
    rate = as_json(shop())["options"]["common_gun_rate"]["point"]
    assert status(shop(lambda *_: {"max_lb_per_hr": rate})) == "met"
    assert status(shop(lambda *_: {"max_lb_per_hr": rate * 1.011})) == "exceeded"


def test_a_gun_has_no_allowance_when_the_others_exceed_the_limit():
    options = as_json(shop(lambda n, _: {"max_lb_per_hr": 50} if n == 0 else {}))["options"]
    assert [gun["max_lb_per_hr"] is None for gun in options["gun_rates"]] == [False, True, True]


def test_each_control_option_is_what_trying_it_gives():
    for option in as_json(shop())["options"]["controls"]:
        control = {"control": option["control_percent"]}
        tried = shop(lambda _, row, o=option, c=control: c if row["booth"] == o["booth"] else {})
        booth = [e for e in tried.emissions if e.operation[0] == option["booth"]]
        nickel = sum(e.annual.value for e in booth if e.pollutant == "ni")
        assert (status(tried), float(nickel)) == (option["status"], option["annual_lb"]["ni"])


def test_usage_grown_to_its_allowance_stays_under_a_permit_cap():
    (room,) = as_json(shop(cap_ni=10))["options"]["annual_caps"]
    grown = shop(lambda *_: {"annual_lb": 70 * Decimal(str(room["usage_multiple"]))})
    assert Decimal("9.9") < grown.totals["ni"].annual_lb <= 10


def test_growth_stops_short_of_a_tier_that_includes_its_threshold():
    doubled = f">= {2 * shop().totals['ni'].annual_lb}"
    (room,) = as_json(shop(tier1_point_ni=doubled))["options"]["annual_caps"]
    assert (room["basis"], room["usage_multiple"]) == ("Tier 1 threshold", 1.99)
