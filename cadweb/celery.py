"""Celery's entry point: `celery -A cadweb.celery worker`, and likewise `beat`."""

import os
import sys

from celery import Celery, signals

from cadweb.services.priority import stand_back

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cadweb.settings")
# Django's checks would import every view into the worker and the scheduler.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

_path = sys.path.copy()
app = Celery("cadweb")
# Celery has just put the current folder first, and anyone's files may be there.
sys.path[:] = _path
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.celeryd_init.connect  # type: ignore[untyped-decorator]
@signals.beat_init.connect  # type: ignore[untyped-decorator]
def _behind_dispatch(**_: object) -> None:
    stand_back()
