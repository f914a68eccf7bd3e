"""The agency's own banned list. Django's validators, in the settings, do the rest."""

from django.core.exceptions import ValidationError

from agency.people.models import User
from agency.signin.models import BannedWord


class BannedWordValidator:
    def validate(self, password: str, user: User | None = None) -> None:
        for word in ("cadweb", *BannedWord.objects.values_list("word", flat=True)):
            if word.casefold() in password.casefold():
                raise ValidationError(f"A password cannot contain “{word}”.", code="banned")

    def get_help_text(self) -> str:
        return "Your password cannot contain a word that the agency has banned."
