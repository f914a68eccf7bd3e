"""What pages, API routes and downloads share."""
