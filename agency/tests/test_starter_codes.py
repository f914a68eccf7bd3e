from importlib import import_module

import pytest
from django.apps import apps

from agency.codes.models import EventType, MirCode

respelling = import_module("agency.migrations.0011_american_spelling")
todays = import_module("agency.migrations.0013_todays_types")
pytestmark = pytest.mark.django_db


def test_a_new_installation_has_american_names():
    for model, code, _, new in respelling.RESPELLED:
        assert apps.get_model("agency", model).objects.get(code=code).name == new


def test_an_upgrade_respells_only_the_names_that_the_agency_has_not_changed():
    EventType.objects.filter(code="MISC").update(name="Misdemeanour", precedence=1)
    EventType.objects.filter(code="SEX").update(name="Sex offence, adult")
    MirCode.objects.filter(code="074").update(name="Licence plates")
    MirCode.objects.filter(code="073").update(name="Licence plates")

    respelling.respell_starter_codes(apps, None)

    types = EventType.objects.filter(code__in=["MISC", "SEX"]).values_list("name", "precedence")
    assert list(types) == [("Misdemeanor", 1), ("Sex offence, adult", 2)]
    codes = MirCode.objects.filter(code__in=["073", "074"]).values_list("name", flat=True)
    assert list(codes) == ["Licence plates", "License plates"]


def without_todays_types():
    EventType.objects.filter(code__in=[n.split("|")[0] for n in todays.TYPES.split("\n")]).delete()
    EventType.objects.update(search_words=[])


def test_an_upgrade_adds_todays_types_and_leaves_the_agencys_own_rows_alone():
    without_todays_types()
    EventType.objects.create(code="OD", name="Open door")
    EventType.objects.create(code="245S", name="SHOOTING")
    EventType.objects.filter(code="DWI").update(name="Dock work inspection")
    own = EventType.objects.filter(code__in=["OD", "245S", "DWI"])
    before = list(own.values())

    todays.add_todays_types(apps, None)

    assert list(own.values()) == before
    assert not EventType.objects.filter(code="SHOOT").exists()
    assert not EventType.objects.get(code="STAB").retired
    assert "accident" in EventType.objects.get(code="ACC I").search_words


def test_an_agency_with_its_own_list_gets_todays_types_retired():
    without_todays_types()
    EventType.objects.update(retired=True)
    todays.add_todays_types(apps, None)
    assert EventType.objects.get(code="STAB").retired


def test_every_starter_type_passes_the_admins_checks_and_ships_no_questions():
    for kind in EventType.objects.all():
        kind.clean_fields()
        assert not kind.questions
