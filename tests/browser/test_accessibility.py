import pytest
from playwright.sync_api import expect

from site_assets.paths import DOCS, PROJECT
from tests.browser.driving import Form

AXE = (PROJECT / "node_modules" / "axe-core" / "axe.min.js").read_text(encoding="utf-8")
PAGES = sorted(
    page.relative_to(DOCS).with_suffix("").as_posix().removesuffix("index")
    for page in DOCS.rglob("*.md")
    if page.parent.name != "fragments"
)
VIOLATIONS = """async () => {
  const timed = document.getAnimations().filter(({timeline}) => timeline === document.timeline);
  await Promise.allSettled(timed.map((animation) => animation.finished));
  // Otherwise axe counts whatever happens to be scrolled half under the bar as too small.
  document.querySelector(".summary-bar")?.style.setProperty("position", "static");
  const rules = {"target-size": {enabled: true}};
  const {violations} = await axe.run({resultTypes: ["violations"], rules, preload: false});
  return violations.flatMap((rule) => rule.nodes.slice(0, 3).map((node) =>
    `${rule.id}: ${node.target} ${node.failureSummary}`));
}"""
each_look = pytest.mark.parametrize(
    ("scheme", "width"), [(scheme, width) for scheme in ("light", "dark") for width in (1360, 360)]
)


def visit(visitor, host, address, scheme="light", width=1360, **options):
    viewport = {"width": width, "height": 800}
    page = visitor(
        color_scheme=scheme, viewport=viewport, reduced_motion="reduce", **options
    ).new_page()
    page.goto(host.url + address + "/" * bool(address))
    return page


def assert_accessible(page):
    page.evaluate(f"() => {{ if (!window.axe) {{ {AXE} }} }}")
    assert page.evaluate(VIOLATIONS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    scrolling = """[...document.querySelectorAll("article *:not(.frame, input, select, textarea)")]
      .filter((each) => /auto|scroll/.test(getComputedStyle(each).overflowX))
      .filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.outerHTML)"""
    assert page.evaluate(scrolling) == []


@each_look
@pytest.mark.parametrize("address", PAGES)
def test_axe_finds_nothing(visitor, host, address, scheme, width):
    page = visit(visitor, host, address, scheme, width)
    expect(page.locator("body")).to_have_attribute(
        "data-md-color-scheme", "slate" if scheme == "dark" else "default"
    )
    form = Form(page)
    if form.root.count():
        form.reaches("ready").press("Show all the working")
        expect(form.result).to_contain_text("As printed in the documents")
        assert_accessible(page)
        form.enter({"Annual use": "lots", "Material": ""}, nth=0)
        expect(form.result).to_contain_text("2 problems")
    page.evaluate("scrollTo(0, 0)")
    assert_accessible(page)


@each_look
def test_axe_finds_nothing_in_dialogs_messages_and_the_report(visitor, host, scheme, width):
    form = Form(visit(visitor, host, "methods/m09", scheme, width)).reaches("ready")
    form.open_file("bad.csv", "material,annual_lb,Ni\na,b,c")
    expect(form.messages).to_contain_text("Could not open")
    form.link()
    assert_accessible(form.page)
    for opener in ("More: material 1", "Paste cells"):
        form.press(opener)
        assert_accessible(form.page)
        form.page.keyboard.press("Escape")
        expect(form.button(opener)).to_be_focused()
    form.press("Report to print")
    expect(form.button("Back to the form")).to_be_visible()
    assert_accessible(form.page)


def test_a_whole_calculation_by_keyboard(open_form):
    form = open_form()
    keyboard = form.page.keyboard

    def tab_to(name):
        for _ in range(150):
            keyboard.press("Tab")
            if form.button(name).evaluate("button => button === document.activeElement"):
                keyboard.press("Enter")
                return
        pytest.fail(f"Tab never reached {name}")

    tab_to("Clear the form")
    for text in ("Lathe", "N", "V", "", "Powder", "Flame", "20", "10", "0", "95"):
        keyboard.type(text)
        keyboard.press("Tab")
    form.expect_total("ni.annual_lb", 2.09)
    tab_to("Report to print")
    expect(form.button("Print or save as PDF")).to_be_focused()


def test_a_changed_result_is_announced_once(open_form):
    form = open_form()
    announcer = form.root.locator('[data-part="announcer"][role="status"]')
    announcer.evaluate("""region => {
      window.spoken = [];
      const listener = new MutationObserver(() => spoken.push(region.textContent));
      listener.observe(region, {childList: true});
    }""")
    form.field("Annual use").press("End")
    form.page.keyboard.type("000")
    expect(announcer).to_contain_text("Each year")
    assert form.page.evaluate("spoken") == [
        "Each year: 0.0199 lb of hexavalent chromium and 0.0732 lb of nickel."
    ]


def test_the_phone_menu_opens_from_the_keyboard(visitor, host):
    page = visit(visitor, host, "", width=360)
    page.get_by_role("button", name="Menu").press("Enter")
    expect(page.get_by_role("link", name="G122: welding").first).to_be_in_viewport()


def test_without_javascript_the_example_reads_and_the_form_says_why_it_is_inert(visitor, host):
    form = Form(visit(visitor, host, "methods/atcm-appendix-1", java_script_enabled=False))
    expect(form.root.get_by_text("This form needs JavaScript")).to_be_visible(timeout=2000)
    expect(form.field("Annual use")).to_be_disabled()
    expect(form.field("Annual use")).to_have_value("25")
    form.result.get_by_text("Step 7: Maximum hourly nickel").click()
    expect(form.result.get_by_text("10 × 95% = 9.5").last).to_be_visible()


@pytest.mark.parametrize(
    ("query", "address"),
    [
        ("hex chrome", "glossary/"),
        ("M09", "methods/m09/"),
        ("M03", "methods/m02-m03/"),
        ("HVOF", "methods/atcm-appendix-1/"),
        ("Table D-5", "methods/appendix-d/#table-d-5"),
        ("Table 1-1", "methods/atcm-appendix-1/#table-1-1"),
    ],
)
def test_search_finds(visitor, host, query, address):
    page = visit(visitor, host, "")
    page.get_by_role("textbox", name="Search").press_sequentially(query, delay=20)
    first_results = page.locator(".md-search-result__item:nth-child(-n+4)")
    expect(first_results.locator(f'a[href*="{address}"]').first).to_be_visible(timeout=15_000)
