from importlib import import_module

import pytest
from django.apps import apps

from agency.codes.models import EventType, MirCode

respelling = import_module("agency.migrations.0011_american_spelling")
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
