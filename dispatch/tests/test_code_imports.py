import pytest

from addressing.tests.town import load
from agency.errors import BadInput
from agency.models import Disposition, EventType, MirCode

pytestmark = pytest.mark.django_db


def test_an_agency_imports_its_own_codes_and_the_old_ones_are_retired(tmp_path):
    types = "code,name,precedence,mir_group,hazard,equipment\n"
    types += '459,Burglary,1,50,yes,"k9, rifle"\nROBB,Hold-up,,,,'
    load(tmp_path, "types", types, replace=True)
    in_use = EventType.objects.filter(retired=False)
    assert list(in_use.values_list("code", "name", "precedence", "mir_group", "hazard")) == [
        ("459", "Burglary", 1, "050", True),
        ("ROBB", "Hold-up", 0, "030", False),
    ]
    assert EventType.objects.get(code="459").equipment == ["K9", "RIFLE"]
    assert EventType.objects.get(code="BURG").retired
    load(tmp_path, "mir", "code,name\n53,Garage burglary")
    load(tmp_path, "dispositions", "code,name,issues_case\nd,Detained,Y")
    assert MirCode.objects.get(code="053").name == "Garage burglary"
    assert Disposition.objects.get(code="D").issues_case


@pytest.mark.parametrize(("field", "cell"), [("precedence", "9"), ("hazard", "maybe")])
def test_a_bad_code_is_named_and_nothing_loads(tmp_path, field, cell):
    with pytest.raises(BadInput, match=f"Row 3, {field}"):
        load(tmp_path, "types", f"code,name,{field}\nAA,Sound,1\nBB,Spoilt,{cell}")
    assert not EventType.objects.filter(code="AA").exists()


@pytest.mark.parametrize("cell", ["4-Oct", "Oct-50", "2026-10-04", "10/4/2026"])
def test_a_ten_code_that_a_spreadsheet_made_a_date_is_refused(tmp_path, cell):
    with pytest.raises(BadInput, match=r"Row 3, code: .* made a date"):
        load(tmp_path, "types", f"code,name\n10-50,Collision\n{cell},Acknowledge")
