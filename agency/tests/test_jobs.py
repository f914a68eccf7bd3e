"""The rules of jobs, against a real worker and Redis."""

import os
import sys
from datetime import timedelta

import pytest
import redis
from asgiref.sync import async_to_sync
from django.conf import settings as real_settings
from django.db import connection
from django.utils import timezone

from agency.actors import Actor
from agency.errors import BadInput, Denied
from agency.jobs import files, queue
from agency.models import Disposition, FileChunk, Job, StoredFile, User
from agency.tests.job_kinds import ECHO, HOLD, QUERY
from cadweb.services.process import spawn
from cadweb.tests.installation import wait_for

pytestmark = pytest.mark.django_db(transaction=True)
SYSTEM = Actor.system("test")


class Worker:
    process = None

    def start(self):
        if not self.process:
            options = "--pool=threads --without-gossip --without-mingle --without-heartbeat"
            command = f"-m celery -A cadweb.celery -q worker {options} -I agency.tests.job_kinds"
            env = os.environ | {"TEST_DATABASE": connection.settings_dict["NAME"]}
            self.process = spawn([sys.executable, *command.split()], env=env)

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()
        self.process = None


@pytest.fixture(scope="module")
def worker():
    one = Worker()
    yield one
    one.kill()


def submit(kind, actor=SYSTEM, **params):
    return queue.submit(kind, actor=actor, title="Test", params=params)


def until(job, condition=lambda job: job.finished):
    wait_for(lambda: queue.sweep() or job.refresh_from_db() or condition(job), "the job")
    return job


def age(job, seconds):
    then = timezone.now() - timedelta(seconds=seconds)
    Job.objects.filter(pk=job.pk).update(sent_at=then, heard_at=then)
    job.refresh_from_db()


def user(name):
    return User.objects.create(username=name, serial=str(ord(name[0])), role="admin")


def test_a_lost_message_is_sent_again_and_the_page_says_that_no_worker_answers(worker):
    worker.kill()
    job = submit(ECHO, text="kept")
    with redis.Redis.from_url(real_settings.REDIS_URL) as broker:
        assert broker.delete("celery")
    assert not queue.waiting_because(job)
    age(job, 11)
    assert queue.waiting_because(job).startswith("No worker is answering")
    worker.start()
    assert (until(job).state, job.attempts) == ("done", 1)
    assert files.download(job.files.get()).content == b"kept"


def test_a_job_asked_for_while_redis_is_away_runs_when_it_is_back(worker, settings, tmp_path):
    worker.start()
    there, settings.REDIS_URL = settings.REDIS_URL, f"unix://{tmp_path}/none.sock"
    job = submit(ECHO, text="")
    job.refresh_from_db()
    assert job.state == "waiting"
    settings.REDIS_URL = there
    age(job, 11)
    assert until(job).state == "done"


def test_a_users_fault_is_shown_and_the_programs_is_not(worker):
    worker.start()
    assert until(submit(ECHO, problem="Row 3 is bad.")).error == "Row 3 is bad."
    assert until(submit(ECHO, text="", among=0)).error.startswith("A fault in cadweb.")


def test_progress_shows_during_the_transaction_and_a_cancel_rolls_it_back(worker):
    worker.start()
    owner = Actor.of(user("one"))
    job = until(submit(HOLD, owner), lambda job: job.stage == "Holding 1")
    assert (job.state, job.fraction) == ("running", 0.5)
    with pytest.raises(Denied):
        queue.cancel(actor=Actor.of(user("two")), job=job)
    queue.cancel(actor=owner, job=job)
    assert until(job).state == "cancelled"
    assert not Disposition.objects.filter(code="#").exists()


def test_the_time_limit_stops_a_job_in_the_middle_of_a_query(worker):
    worker.start()
    assert until(submit(QUERY)).error == "Stopped at its time limit of 0.5 seconds."


def test_a_job_is_taken_from_a_worker_that_has_gone_silent(worker):
    worker.start()
    job = until(submit(HOLD, attempts=1), lambda job: job.stage == "Holding 1")
    until(job, lambda job: job.attempts == 2 or age(job, 200) or queue.attend(job))
    assert until(job).state == "done"


def test_a_killed_workers_job_runs_again_but_not_for_ever(worker):
    worker.start()
    job = submit(HOLD)
    for attempt in (1, 2):
        worker.start()
        until(job, lambda job, attempt=attempt: job.stage == f"Holding {attempt}")
        worker.kill()
    assert (until(job).state, job.attempts) == ("failed", 2)
    assert "The worker stopped" in job.error


def test_one_key_makes_one_job():
    first, second = (
        queue.submit(ECHO, actor=SYSTEM, title="Monday", params={"text": ""}, key="monday")
        for _ in range(2)
    )
    assert first == second


def test_an_upload_arrives_in_parts_is_streamed_back_and_is_purged():
    owner, first = user("one"), os.urandom(files.CHUNK)
    with pytest.raises(BadInput, match="larger than 1 GB"):
        files.begin_upload(owner, "big", files.LARGEST_UPLOAD + 1)
    file = files.begin_upload(owner, "../a/b.csv", files.CHUNK + 3)
    assert "/" not in file.name
    with pytest.raises(BadInput, match="starts at byte 0"):
        files.receive(file, files.CHUNK, b"end")
    for start, data in ((0, first), (0, first), (files.CHUNK, b"end")):
        files.receive(file, start, data)

    async def read(response):
        return [part async for part in response]

    assert async_to_sync(read)(files.download(file)) == [first, b"end"]
    StoredFile.objects.update(expires_at=timezone.now())
    queue.sweep()
    assert not FileChunk.objects.exists()
