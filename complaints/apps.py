from django.apps import AppConfig


class ComplaintsConfig(AppConfig):
    name = "complaints"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from addressing.lists.actions import sweepers, watchers
        from complaints.actions.flags import refresh_flags, refresh_stale_flags

        watchers.append(refresh_flags)
        sweepers.append(refresh_stale_flags)
