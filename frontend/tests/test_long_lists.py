"""A list too long to draw whole must still behave as if it were."""

import pytest
from playwright.sync_api import expect

LIST = """async () => {
  const { LongList } = await import("/static/frontend/js/base/longlist.js");
  const { el } = await import("/static/frontend/js/base/dom.js");
  const root = el("div", { class: "rows", id: "long" });
  document.querySelector(".side").append(el("section", "panel", root));
  const create = (key) => el("button", "row", key);
  const list = new LongList(root, { key: String, create, update() {} });
  window.list = list;
  window.show = (from, to) => list.show(Array.from({ length: to - from }, (_, at) => from + at));
  show(0, 700);
}"""
BACKLOG = """async (call) => {
  const { board } = await import("/static/frontend/js/link/store.js");
  for (let key = 9000; key < 9025; key += 1) {
    const state = { ...call, number: `99-00${key}`, overdue: true, precedence: key < 9024 ? 4 : 1 };
    board.apply([{ kind: "event", key: state.number, state }]);
  }
}"""
AT_THE_TOP = """() => {
  const { left, top } = document.querySelector("#long").getBoundingClientRect();
  return document.elementFromPoint(left + 20, top + 8).textContent;
}"""


@pytest.fixture
def page(seat):
    page = seat("dispatcher").page
    page.evaluate(LIST)
    return page


def row(page, number):
    return page.locator("#long").get_by_text(str(number), exact=True)


def scroll_to(page, number):
    top = f"{number} * list.firstChild.getBoundingClientRect().height + 3"
    page.locator("#long").evaluate(f"(list) => list.scrollTo(0, {top})")


def test_every_row_is_reached_by_scrolling_or_by_tab_and_none_slips_away(page):
    assert page.locator("#long .row").count() < 60
    row(page, 0).focus()
    for number in range(1, 70):
        page.keyboard.press("Tab")
        expect(row(page, number)).to_be_focused()
    scroll_to(page, 700)
    expect(row(page, 699)).to_be_in_viewport(ratio=0.9)
    scroll_to(page, 350)
    page.wait_for_function(f"() => ({AT_THE_TOP})() === '350'")
    page.evaluate("show(5, 700)")
    page.wait_for_function(f"() => ({AT_THE_TOP})() === '350'")
    page.evaluate("show(0, 100)")
    expect(page.locator("#long .row")).to_have_count(100)
    row(page, 5).focus()
    page.evaluate("list.show([5, 0, 1, 2, 3, 4])")
    expect(row(page, 5)).to_be_focused()


def test_rows_keep_their_places_under_a_moving_pointer(page):
    box = row(page, 1).bounding_box()
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
    page.mouse.move(box["x"] + 20, box["y"] + 5, steps=5)
    page.evaluate("show(3, 700)")
    assert row(page, 1).bounding_box() == box
    expect(row(page, 1)).to_have_attribute("inert", "")
    page.mouse.move(0, 0)
    page.evaluate("show(3, 700)")
    assert page.evaluate(AT_THE_TOP) == "3"


def test_the_most_urgent_overdue_call_has_a_chip_however_many_came_before_it(dispatcher):
    dispatcher.route()
    dispatcher.page.evaluate(BACKLOG, dispatcher.stored("event")[0])
    expect(dispatcher.page.locator("#due .due", has_text="WAITING").first).to_contain_text("9024")
