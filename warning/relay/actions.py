from notifications.compose.drafts import Draft
from warning.procedures.actions.basic import Words
from warning.procedures.actions.messages import Sends, already_told, draft_for
from warning.procedures.actions.registry import NothingToDo, register
from warning.procedures.models import Duty
from warning.relay.network import AS_RELAY, subscribers


@register
class Relay(Sends):
    name = "relay"
    Params = Words
    slow = follows_area = may_be_empty = True

    def draft(self, duty: Duty) -> Draft:
        facts = duty.run.facts
        found = subscribers(
            duty.agency, str(facts.get("event")), str(facts.get("level")), duty.run.area
        )
        if not found:
            raise NothingToDo("No subscriber asked for this.")
        # Once per event, even if the threat is raised.
        to = {"contacts": found, "except_recipients_of": already_told(duty, this_round=False)}
        return draft_for(duty, to=to, **AS_RELAY)
