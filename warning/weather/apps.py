from django.apps import AppConfig


class WeatherConfig(AppConfig):
    name = "warning.weather"

    def ready(self) -> None:
        from warning.weather import actions, api, checks, jobs, plan
        from warning.weather.feed import watcher
