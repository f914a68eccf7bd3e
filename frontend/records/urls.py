from django.urls import path

from frontend.records import elements, no_unit, reads

urlpatterns = [
    path("records", elements.search, name="records"),
    path("records/review", elements.review, name="records-review"),
    path("records/new/<slug:kind>", elements.add, name="records-add"),
    path("records/<int:key>", elements.show, name="records-element"),
    path("records/<int:key>/end", elements.end, name="records-end"),
    path("records/<int:key>/files", elements.change_files, name="records-files"),
    path("records/<int:key>/files/<int:file>", elements.download, name="records-file"),
    path("records/report", no_unit.report, name="records-report"),
    path("list-reads", reads.reads, name="list-reads"),
]
