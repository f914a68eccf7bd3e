"""Who may see an upload, the worklist, and the forms' guards."""

import subprocess
import sys

import pytest
from django.test import Client
from django.utils import timezone

from addressing.imports import kinds
from addressing.models import Address, Place, Segment
from addressing.tests.town import load, load_town, street, streets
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


def test_a_number_typed_by_hand_keeps_its_leading_zero(keeper, tmp_path):
    load(tmp_path, "addresses", "number,street\n0140,Elm St\n140,Elm St\n")
    keeper.post("/geofile/address/new", {"number": "0150", "street": "elm"})
    assert (verify("0150 Elm").verified, verify("150 Elm").verified) == (True, False)
    keeper.post("/geofile/address/new", {"number": "150", "street": "elm"})
    assert verify("150 Elm").verified
    assert "0150 ELM ST" in keeper.get(f"/geofile/street/{Address.objects.first().street_id}").text
    keeper.post("/geofile/place/new", {"name": "Depot", "number": "0140", "street": "elm"})
    assert verify("Depot").site == verify("0140 Elm").site
    assert 'value="0140"' in keeper.get(f"/geofile/place/{Place.objects.get().pk}").text
    ends = {"left_from": "0201", "left_to": "0299"}
    keeper.post("/geofile/segment/new", {"street": "Elm St", **ends})
    assert 'value="0299"' in keeper.get(f"/geofile/segment/{Segment.objects.get().pk}").text


@pytest.mark.parametrize("kind", ["address", "place"])
def test_a_point_typed_far_from_its_street_is_not_saved_unasked(keeper, tmp_path, kind):
    def save(lat, lon, **more):
        row = {"name": "Depot", "number": 112, "street": "elm", "lat": lat, "lon": lon}
        return keeper.post(f"/geofile/{kind}/new", row | more)

    load(tmp_path, "streets", streets(street("Elm St", 100, (0, 0), (0.2, 0))))
    load(tmp_path, "addresses", "number,street\n110,Elm St\n")
    for lat, lon in ((-90, 30), (30, 90)):
        assert "far from the rest of the geofile" in save(lat, lon, sure="on").text
    assert "11.1 km from the rest of ELM ST" in save(30.1, -90).text
    assert save(30.001, -90).status_code == save(30.1, -90, sure="on").status_code == 302
