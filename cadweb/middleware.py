from django.http import HttpRequest, HttpResponse, JsonResponse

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
