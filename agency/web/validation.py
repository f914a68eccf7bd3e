from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model

from agency.errors import BadInput


def validate(row: Model, *, exclude: tuple[str, ...] = (), unique: bool = True) -> None:
    """Run a model's own checks, and name each field that fails."""
    unedited = [field.name for field in row._meta.fields if not field.editable]
    try:
        row.full_clean(exclude=[*unedited, *exclude], validate_unique=unique)
    except ValidationError as error:
        causes = (
            text if name == NON_FIELD_ERRORS else f"{name}: {text}"
            for name, texts in error.message_dict.items()
            for text in texts
        )
        raise BadInput(" ".join(causes)) from None
