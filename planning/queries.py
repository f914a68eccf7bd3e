"""Finding the tools' runs."""

from django.db.models import QuerySet

from agency.actors import Actor
from agency.models import Job
from planning.tasks import PLAN, PLANNERS


def runs(actor: Actor) -> QuerySet[Job]:
    actor.require(*PLANNERS)
    return Job.objects.filter(kind=PLAN.name).select_related("owner").order_by("-created_at")
