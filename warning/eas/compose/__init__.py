"""From a request to an issued message, by way of approval where it needs one."""
