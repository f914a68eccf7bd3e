"""Who may see an upload, the worklist, and the forms' guards."""

import subprocess
import sys

import pytest
from django.test import Client
from django.utils import timezone

from addressing.imports import kinds
from addressing.tests.town import load_town
from addressing.verification import verify
from agency.jobs.worker import run_job
from agency.models import Area, Job, User
from complaints.models import Event
from frontend.uploads.kinds import OFFERS


def signed_in(name, role):
    client, serial = Client(), str(9000 + User.objects.count())
    client.force_login(User.objects.create(username=name, serial=serial, role=role))
    return client


@pytest.fixture
def keeper(db):
    return signed_in("keeper", "admin")


def upload(client, kind, data):
    begun = client.post("/uploads/files", {"name": "own.csv", "size": len(data)}).json()
    client.post(f"{begun['url']}?start=0", data, content_type="application/octet-stream")
    return client.post("/uploads/new", {"kind": kind, "file": begun["id"]})


def test_an_upload_is_shown_to_its_uploader_alone(keeper):
    address = upload(keeper, "aliases", b"alias,street\n<b>Shore</b>,Harbor Blvd\n").url
    job = Job.objects.get()
    run_job(job.pk)
    assert "&lt;b&gt;Shore" in keeper.get(address).text
    other = signed_in("other", "admin")
    assert "own.csv" not in other.get("/uploads/new").text
    refused = [
        other.get(address),
        other.get(f"/jobs/{job.pk}"),
        other.post(f"/jobs/{job.pk}/cancel"),
        other.post("/uploads/new", {"kind": "aliases", "file": job.params["file"]}),
    ]
    assert {response.status_code for response in refused} == {404}


def test_a_clerk_cannot_load_or_correct_the_geofile(db):
    clerk = signed_in("clerk", "records")
    assert upload(clerk, "streets", b"street\nElm St\n").status_code == 403
    assert clerk.get("/geofile").status_code == 403


def test_the_page_offers_each_import_to_the_importers_own_roles():
    offered = {offer.name: set(offer.roles) for offer in OFFERS}
    assert all(offered[name] <= set(kind.roles) for name, kind in kinds().items())


def test_the_web_process_loads_no_gis_library():
    code = "import sys, cadweb.asgi; print({'shapely', 'pyogrio', 'pyproj'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_one_address_is_not_added_unasked_to_a_street_that_verifies_by_range(keeper, tmp_path):
    load_town(tmp_path)
    answer = keeper.post("/geofile/address/new", {"number": 301, "street": "fir"})
    assert "every other number on it stops verifying" in answer.text
    assert verify("101 Fir").verified
    keeper.post("/geofile/address/new", {"number": 301, "street": "fir", "sure": "on"})
    assert verify("301 Fir").label == "301 FIR LN"


def test_the_worklist_holds_what_still_fails_and_nothing_of_the_caller(keeper, tmp_path):
    load_town(tmp_path)
    area = Area.objects.create(name="W", kind="radio")

    def call(loc):
        now = timezone.now()
        number = f"26-{Event.objects.count():06}"
        times = {"opened_at": now, "routed_at": now}
        Event.objects.create(
            number=number, state="waiting", precedence=2, area=area, loc=loc, nam="SUBJECT", **times
        )

    def listed():
        answer = keeper.get("/geofile/worklist")
        assert "SUBJECT" not in answer.text
        return [(entry.text, entry.events) for entry in answer.context["entries"]]

    for loc in ("the  pier", "THE PIER", "9 Nowhere"):
        call(loc)
    assert listed() == [("THE PIER", 2), ("9 NOWHERE", 1)]
    keeper.post("/geofile/place/new", {"name": "The Pier", "number": 4116, "street": "Harbor"})
    keeper.post("/geofile/worklist", {"text": "9 NOWHERE", "city": ""})
    assert listed() == []
    call("9 nowhere")
    assert listed() == [("9 NOWHERE", 2)]
