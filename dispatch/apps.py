from django.apps import AppConfig


class DispatchConfig(AppConfig):
    name = "dispatch"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from complaints.actions.hits import hot_lists
        from complaints.models import Event
        from dispatch.emergencies.actions import follow_with_help
        from dispatch.events.models import keep_former_form
        from dispatch.inquiries.local import hot_entries
        from dispatch.lookouts.queries import lookout_hits
        from dispatch.units.changes import follow_event
        from dispatch.units.whereabouts import followers

        followers.append(follow_with_help)
        Event.watchers.append(follow_event)
        Event.watchers.append(keep_former_form)
        hot_lists.extend([hot_entries, lookout_hits])
