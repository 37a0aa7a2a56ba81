import io
from datetime import date

from openpyxl import load_workbook
from playwright.sync_api import expect
from pypdf import PdfReader

from calc_core import render
from tests.support import APPENDIX_1, FIXTURES, from_example, from_table, workbook_of

MACHINE_SHOP = (FIXTURES / "machine-shop-inc.tsv").read_text(encoding="utf-8")
PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const options = {clipboardData, bubbles: true, cancelable: true};
  field.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def test_cells_paste_into_the_dialog_or_any_field(open_form):
    form = open_form()
    form.press("Paste cells")
    form.enter({"Copy the cells": MACHINE_SHOP})
    form.press("Import")
    form.expect_total("ni.annual_lb", 2.5025)
    expect(form.field("Control device")).to_have_value("None")
    form.press("Undo")
    form.expect_total("ni.annual_lb", 0.07321)
    form.field("Material").evaluate(PASTE, MACHINE_SHOP)
    form.expect_total("ni.annual_lb", 2.5025)


def test_a_column_of_cells_is_not_joined_into_one_number(open_form):
    form = open_form()
    form.field("Annual use").evaluate(PASTE, "25\r\n500\r\n")
    expect(form.messages).to_contain_text("A field takes one value")


def test_an_import_keeps_the_users_settings_but_not_the_examples(open_form):
    form = open_form("appendix-d")
    form.enter({"Hours a day": "12"})
    form.open_file("usage.csv", "material,process,annual_lb,Ni\nZ,HVOF,100,50")
    expect(form.field("Number of facilities")).to_have_value("1")
    expect(form.field("Hours a day")).to_have_value("12")


def test_the_trimmed_runtime_reads_every_encoding_and_explains_every_bad_file(open_form):
    form = open_form("m09")
    for pounds, encoding in enumerate(("utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"), 1):
        table = f"material;annual_lb;Ni;Coût\né;{pounds},5;10 – 30;x\n".encode(encoding)
        form.open_file("usage.csv", table)
        form.expect_totals_of(from_table("m09", table))
        expect(form.messages).to_contain_text("column D “Coût”")
    for content, cause in (
        (b"", "it is empty"),
        (b"%PDF-1.4", "is a PDF"),
        (b"{", "not valid JSON"),
        (b"PK\x03\x04broken", "damaged or cut short"),
        (b"\xff\xfea", "damaged or cut short"),
        (b'material,annual_lb,Ni\n"a,1,1', "quotation mark"),
        (bytes(6_000_000), "limit of 5 MB"),
        (workbook_of([["material", "annual_lb", "Ni"], ["a", 1, date(2026, 10, 30)]]), "is a date"),
        ((FIXTURES / "version-1.json").read_bytes(), "saved for Appendix 1"),
    ):
        form.open_file("bad", content)
        expect(form.messages).to_contain_text(cause)
        expect(form.messages).to_contain_text("Your form is unchanged")
    expect(form.field("Annual use")).to_have_value("5,5")


def test_workbook_support_is_fetched_only_when_needed(open_form, host):
    def fetches():
        return sum("/workbook-" in path for path, _ in host.requests)

    def edit(sheet):
        sheet["C2"].number_format = "0%"

    form = open_form("m09")
    assert fetches() == 0
    form.open_file(
        "usage.xlsx", workbook_of([["Material", "Quantity", "Ni"], ["=1+1", 100, 0.5]], edit)
    )
    form.expect_total("ni.annual_lb", 2.32)
    book = load_workbook(io.BytesIO(form.download("Excel workbook")), data_only=True)
    assert ("Nickel", 2.32) in [row[:2] for row in book["Totals"].values]
    assert fetches() == 1


def test_downloads_are_the_commands_own_files(open_form):
    form, native = open_form(), from_example(APPENDIX_1, "thermal-spraying-inc")
    assert form.download("CSV") == render(native, "csv")
    assert from_table(APPENDIX_1, form.download("Save to a file")).summary == native.summary
    form.press("Report to print")
    assert form.download("Download as a web page") == render(native, "html")


def test_a_saved_file_and_a_link_of_version_1_open(open_form):
    form = open_form(fragment="#calc=" + (FIXTURES / "version-1.link").read_text().strip())
    expect(form.field("Nickel (%)")).to_have_value("90 – 95")
    form.press("Clear the form")
    form.open_file("saved.json", (FIXTURES / "version-1.json").read_bytes())
    form.expect_total("ni.annual_lb", 2.5025)
    expect(form.field("Nickel cap")).to_have_value("5")
    expect(form.field("Prepared by")).to_have_value("Plant engineer")


def test_a_link_is_withdrawn_once_the_form_changes(open_form):
    form = open_form()
    form.link()
    form.enter({"Annual use": "1"})
    expect(form.root.get_by_role("textbox", name="Link", exact=True)).to_have_count(0)


def test_a_users_text_stays_text_in_the_page_and_the_report(open_form):
    form = open_form()
    form.enter({"Material": "<b>bold</b>", "Booth name": '"><b>', "Facility": "<b>shop"}, nth=0)
    expect(form.result).to_contain_text("<b>bold</b>")
    form.press("Report to print")
    expect(form.page.locator(".report")).to_contain_text("<b>shop")
    expect(form.page.locator("b")).to_have_count(0)
    form.page.go_back()
    expect(form.button("Report to print")).to_be_focused()


def test_from_an_empty_worksheet_to_a_printed_report(open_form):
    form = open_form("worksheet")
    form.press("Clear the form")

    def add_source(method, name):
        form.enter({"Method for a new source": method})
        form.press("Add a source")
        form.page.keyboard.type(name)

    add_source(APPENDIX_1, "Plasma booth")
    form.enter({"Booth name": "Booth 1", "Control device": "HEPA Filter", "Source type": "point"})
    form.enter(
        {"Material": "Nickel-chromium powder", "Process": "Plasma Spray", "Annual use": "600"}
    )
    form.enter({"Top rate": "8", "Chromium (%)": "20", "Nickel (%)": "80"})
    add_source("m09", "Flame booth")
    form.enter({"Material": "Hardfacing powder", "Annual use": "40", "Top rate": "2"})
    form.enter({"Chromium (%)": "15", "Nickel (%)": "70"})
    add_source("g122", "Welding station")
    form.enter({"Material": "NiCu", "Annual use": "500", "Top rate": "3"})
    form.expect_totals_of(from_example("worksheet", "example-shop"))

    form.enter({"Facility": "Example shop"})
    form.press("Report to print")
    expect(form.page.get_by_role("heading", name="Emission calculation report")).to_be_visible()
    form.page.emulate_media(media="print")
    form.page.set_viewport_size({"width": 681, "height": 900})  # Letter, less its margins
    assert form.page.evaluate("document.documentElement.scrollWidth") <= 681
    pages = PdfReader(io.BytesIO(form.page.pdf(prefer_css_page_size=True))).pages
    text = " ".join(" ".join(page.extract_text().split()) for page in pages)
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == (612, 792)
    for words in (
        "Example shop",
        "Welding station",
        "18540-29-9",
        "Step 7",
        "Table 1-2",
        "calc-core",
    ):
        assert words in text
    for navigation in ("Start here", "Back to the form", "Clear the form"):
        assert navigation not in text


def test_sources_are_sent_to_the_worksheet_and_the_counted_method_is_chosen(open_form):
    for method in ("m02-m03", "g122"):
        form = open_form(method)
        form.press("Add to the facility worksheet")
        expect(form.messages).to_contain_text("The source was added")
        form.reload()
    expect(form.field("Source name", 1)).to_have_value("G122 source")
    expect(form.root.get_by_role("textbox", name="Source name")).to_have_count(2)
    form.press("Count this instead Appendix 1 for M02-M03 source")
    expect(form.result).to_contain_text("Only Appendix 1 counts")
    form.expect_totals_of(from_table("worksheet", form.download("Save to a file")))

    with form.page.expect_file_chooser() as chooser:
        form.press("Open a table", 1)
    chooser.value.set_files(
        {"name": "rods.csv", "mimeType": "text/csv", "buffer": b"rod,qty\nNiCu,7"}
    )
    expect(form.field("Annual use", -1)).to_have_value("7")
    expect(form.field("Annual use")).to_have_value("1200")
    linked = open_form("worksheet", fragment="#" + form.link().partition("#")[2])
    expect(linked.messages).to_contain_text("Opened from a link")
    expect(linked.result).to_contain_text("Only Appendix 1 counts")
