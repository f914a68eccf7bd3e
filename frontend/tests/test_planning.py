from playwright.sync_api import expect
from pypdf import PdfReader


def test_a_manager_works_out_the_call_takers_and_downloads_the_answer(seat):
    page = seat("manager", path="/planning").page
    page.get_by_role("link", name="Call takers").first.click()
    calls = page.get_by_label("Calls an hour")
    assert float(calls.input_value()) > 0
    calls.fill("-200")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Calls an hour cannot be negative.")).to_be_visible()
    calls.fill("200")
    page.get_by_label("Seconds per call", exact=True).fill("100")
    page.get_by_label("Goal: average wait").fill("2.5")
    page.get_by_role("button", name="Work it out").click()
    expect(page.get_by_text("You need 10 operators")).to_be_visible(timeout=90_000)
    with page.expect_download() as download:
        page.get_by_label("Download PDF").click()
    assert "You need 10 operators" in PdfReader(download.value.path()).pages[0].extract_text()
    page.get_by_role("link", name="Change, or run again").click()
    expect(calls).to_have_value("200")
