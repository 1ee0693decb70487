"""The baseline itself, as lean as such a design comes: no middleware, and no ORM in the task.

Each task sends and records the provider's id. Each receipt is checked, and makes one update.
"""

import os
import threading

import django
import environ
import psycopg
from celery import Celery
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import models
from django.http import HttpResponse
from django.urls import path
from twilio.http.http_client import TwilioHttpClient
from twilio.request_validator import RequestValidator
from twilio.rest import Client

env = os.environ
settings.configure(
    ROOT_URLCONF=__name__,
    ALLOWED_HOSTS=["127.0.0.1"],
    DATABASES={"default": environ.Env.db_url_config(env["DATABASE_URL"]) | {"CONN_MAX_AGE": 600}},
)
django.setup()
app = Celery("baseline", broker=env["REDIS_URL"], fixups=[])
app.conf.update(task_default_queue="baseline", worker_prefetch_multiplier=16)
_mine = threading.local()


class Message(models.Model):
    status = models.TextField()

    class Meta:
        app_label = db_table = "baseline"

    def __str__(self):
        return self.status


@app.task(name="send", ignore_result=True)
def send(number):
    if not hasattr(_mine, "client"):
        http = TwilioHttpClient(timeout=10)
        http.session.trust_env = False
        _mine.client = Client(env["TWILIO_ACCOUNT_SID"], env["TWILIO_AUTH_TOKEN"], http_client=http)
        _mine.client.api.base_url = env["TWILIO_API_URL"]
        _mine.db = psycopg.connect(env["DATABASE_URL"], autocommit=True)
    message = _mine.client.messages.create(
        to=f"+1300555{number:04}",
        from_=env["TWILIO_FROM_NUMBER"],
        body="Shelter now.",
        status_callback=f"{env['PUBLIC_URL']}/status/{number}/",
        validity_period=3600,
    )
    _mine.db.execute("UPDATE baseline SET sid = %s WHERE id = %s", [message.sid, number])


def receipt(request, pk):
    url, signature = env["PUBLIC_URL"] + request.path, request.headers.get("X-Twilio-Signature", "")
    if not RequestValidator(env["TWILIO_AUTH_TOKEN"]).validate(url, request.POST, signature):
        return HttpResponse(status=403)
    unfinished = Message.objects.filter(pk=pk).exclude(status="delivered")
    unfinished.update(status=request.POST["MessageStatus"])
    return HttpResponse(status=204)


urlpatterns = [path("status/<int:pk>/", receipt)]
application = get_wsgi_application()
