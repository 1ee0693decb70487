"""The dispatcher's pages, over the same functions as the API."""
