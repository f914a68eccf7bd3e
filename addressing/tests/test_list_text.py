import pytest

from addressing.lists.models import Element
from addressing.lists.reading import full_text


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("kind", "name", "released", "shown"),
    [("gun", "calibre", "Calibre", "Caliber"), ("criminal", "offence", "Offence", "Offense")],
)
def test_programs_keep_the_released_keys_and_screens_get_the_labels(kind, name, released, shown):
    [text] = full_text([Element(pk=1, kind=kind, particulars={name: "X"})])
    assert (text["particulars"], text["details"]) == ({released: "X"}, {shown: "X"})
