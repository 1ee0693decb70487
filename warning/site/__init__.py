"""The Django project: settings, routes, middleware, and the processes of an install."""
