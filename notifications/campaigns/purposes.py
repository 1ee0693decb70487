from notifications.campaigns import answers, weekly
from notifications.campaigns.words import WORDS
from notifications.channels.reports import Outcome, Report
from notifications.content.purposes import Purpose, register
from notifications.content.speech import VoiceResponse, farewell, say
from notifications.content.wording import phrase
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Notification
from notifications.replies import calls


def _language(delivery: Delivery) -> str:
    language = delivery.language.split("-")[0]
    return language if language in WORDS else "en"


@register
class ConfirmDetails(Purpose):
    name = answers.PURPOSE
    watched = False
    call_tries = 2
    reads_a_no = True

    def call(self, delivery: Delivery, machine: bool) -> VoiceResponse:
        response, language = VoiceResponse(), _language(delivery)
        sharers = answers.questions_of(delivery).select_related("contact").order_by("pk")[:3]
        names = WORDS[language]["or"].join(one.contact.name for one in sharers)
        for _ in range(1 if machine else 2):
            gather = response.gather(action=calls.key_url(delivery), num_digits=1, finish_on_key="")
            calls.speak_message(gather, delivery.notification, language)
            say(gather, WORDS[language]["keys"].format(names=names), language)
        response.hangup()
        return response

    def key(self, delivery: Delivery, digits: str) -> VoiceResponse:
        if digits not in ("1", "2"):
            return self.call(delivery, machine=False)
        apply_reports(
            [Report(delivery.pk, Outcome.CONFIRMED if digits == "1" else Outcome.DELIVERED)]
        )
        answers.answer(delivery, digits == "1", "By key.")
        return farewell(phrase("confirmed", _language(delivery)), _language(delivery))

    def changed(self, notification: Notification, deliveries: list[Delivery]) -> None:
        for delivery in deliveries:
            answers.hear(delivery)


@register
class WeeklyReport(Purpose):
    name = weekly.PURPOSE
    watched = False
    other_channels = False
