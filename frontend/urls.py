from django.urls import include, path

from frontend import offline, views

urlpatterns = [
    path("", views.home, name="home"),
    path("", include("frontend.signin.urls")),
    path("service-worker.js", offline.service_worker),
    path("calls", views.calls, name="calls"),
    path("dispatch", views.dispatch, name="dispatch"),
    path("boards", views.boards, name="boards"),
    path("monitor", views.monitor, name="monitor"),
    path("mobile", views.mobile, name="mobile"),
    path("supervisor", views.supervisor, name="supervisor"),
    path("", include("frontend.events")),
    path("", include("frontend.lookouts")),
    path("", include("frontend.scheduled")),
    path("", include("frontend.outage.views")),
    path("map", views.live_map, name="map"),
    path("", include("frontend.planning")),
    path("", include("frontend.scenarios")),
    path("setup", views.setup, name="setup"),
    path("", include("frontend.geofile.urls")),
    path("", include("frontend.records.urls")),
    path("", include("frontend.cases.urls")),
    path("", include("frontend.reports.views")),
    path("uploads/", include("frontend.uploads.urls")),
    path("jobs/", include("frontend.jobs")),
]
