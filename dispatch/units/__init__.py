"""Units: their statuses, and putting them on events and taking them off."""
