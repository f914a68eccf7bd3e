"""An admin's file, from the browser through a real worker."""

from playwright.sync_api import expect

from addressing.tests.gisfiles import write_layer, zipped

FILE = b"""HOUSE,ROAD,SORT,PATROL
701,Uploaded,Lane,old
703,Uploaded,Lane,old
many,Uploaded,Lane,old
"""


def test_an_uploaded_address_verifies_once_its_columns_are_chosen(seat):
    page = seat("admin", path="/setup").page
    page.get_by_role("link", name="Upload addresses").click()
    file = {"name": "lane.csv", "mimeType": "text/csv", "buffer": FILE}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.get_by_text("No column for number: choose its column")).to_be_visible(
        timeout=60_000
    )

    expect(page.get_by_label("Column for beat")).to_contain_text("PATROL: old")
    page.get_by_label("Column for number", exact=True).select_option("HOUSE")
    page.get_by_label("Column for street", exact=True).select_option("ROAD")
    page.get_by_label("Join a column to street").click()
    page.get_by_label("Column for street", exact=True).last.select_option("SORT")
    page.get_by_label("Column for beat").select_option("PATROL")
    page.get_by_text("Translate values").click()
    page.get_by_label("Field to translate").select_option("beat")
    page.get_by_label("The file says").fill("old")
    page.get_by_label("Read it as").fill("77")
    page.get_by_role("button", name="Preview again").click()
    expect(page.get_by_role("table", name="First rows")).to_contain_text("Uploaded Lane")
    expect(page.get_by_role("table", name="Bad rows")).to_contain_text("4number'many'")

    page.get_by_label("Skip the 1 bad row").check()
    page.get_by_role("button", name="Import addresses").click()
    page.get_by_role("link", name="Try a location").click()
    page.get_by_label("Location or name").fill("703 uploaded")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Verdict")).to_contain_text("Verified address 703 UPLOADED LN")
    expect(page.get_by_label("Verdict")).to_contain_text("Beat77")


def test_the_preview_finds_the_streets_among_a_zipped_geodatabase_s_layers(seat, tmp_path):
    (folder := tmp_path / "county").mkdir()
    road = ("Zipped Rd", 101, 199, "LINESTRING (-118.04 33.67, -118.04 33.68)")
    write_layer(folder / "a.gdb", "FullName Add_Number", ("Other Rd", 1, "POINT (-90 30)"))
    write_layer(folder / "a.gdb", "FullName FromAddr_L ToAddr_L", road, layer="Roads")
    page = seat("admin", path="/setup").page
    page.get_by_role("link", name="Upload streets").click()
    page.get_by_label("File", exact=True).set_input_files(zipped(folder))
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.get_by_role("table", name="First rows")).to_contain_text("Zipped", timeout=60_000)
    expect(page.get_by_role("button", name="Import streets")).to_be_enabled()
