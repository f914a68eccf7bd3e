from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from agency.database import lock
from agency.signin.headers import Respond

MAX_QUERY = 8000


def refuse_bad_addresses(respond: Respond) -> Respond:
    """PostgreSQL can hold no NUL, so no view should have to think of one."""

    def check(request: HttpRequest) -> HttpResponse:
        query = request.META.get("QUERY_STRING", "")
        if len(query) + len(request.path) > MAX_QUERY:
            cause = f"The address is over {MAX_QUERY} characters."
        elif "\0" in request.path + query or "%00" in query:
            cause = "The address holds a NUL character."
        else:
            return respond(request)
        return JsonResponse({"ok": False, "message": f"*{cause}"}, status=400)

    return check


class ExplainWaits(MiddlewareMixin):
    """Any page that journals may have to give way to dispatch, and that is no fault."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if lock.waited_out(error):
            error = lock.RowBusy()
        elif not isinstance(error, lock.Stalled):
            return None
        return HttpResponse(render_to_string("503.html", {"cause": str(error)}), status=503)
