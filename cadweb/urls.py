from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView

from cadweb.backups.review import review
from cadweb.health import healthz
from cadweb.metrics import metrics
from frontend.api_reference import ReferencePage
from frontend.signin.views import sign_out

urlpatterns = [
    path("api/v1/", include("dispatch.api")),
    path("api/v1/", include("reports.library.api")),
    path("api/v1/", include("dispatch.alarms.api")),
    path("api/v1/", include("addressing.api")),
    path("api/v1/", include("complaints.api")),
    path("api/v1/", include("agency.people.api")),
    path("api/v1/", include("agency.signin.api")),
    path("api/v1/schema", SpectacularAPIView.as_view(), name="schema"),
    path("api/v1/docs", ReferencePage.as_view(), name="api-docs"),
    path("healthz", healthz, name="healthz"),
    path("api/v1/metrics", metrics),
    path("admin", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/login/", RedirectView.as_view(pattern_name="sign-in", query_string=True)),
    path("admin/logout/", sign_out),
    path("admin/password_change/", admin.site.admin_view(RedirectView.as_view(url="/account"))),
    path("admin/restore", admin.site.admin_view(review)),
    path("admin/", admin.site.urls),
    path("", include("frontend.urls")),
]
