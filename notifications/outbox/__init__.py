"""The queue in the database: claiming deliveries, pacing them, and recording what came of them."""
