"""What Twilio's error codes mean."""

import json
from contextlib import suppress

from notifications.channels.errors import Rule, account_fault

_DAILY_CAP = Rule("the carrier's daily cap is reached", provider=True, operator=True, capped=True)

RULES = {
    # The whole account
    "10001": account_fault("the Twilio account is not active", checked=True),
    "10005": account_fault("calling is turned off for the Twilio account"),
    "20003": account_fault(
        "Twilio refuses our credentials, or the account is suspended", checked=True
    ),
    "20005": account_fault("the Twilio account is not active, or is out of funds", checked=True),
    "20006": account_fault("Twilio denies this account access", checked=True),
    "20008": account_fault("these are Twilio's test credentials, which send nothing", checked=True),
    "20403": account_fault("the Twilio account is suspended or closed", checked=True),
    "20404": account_fault("Twilio does not know this account", checked=True),
    "21219": account_fault("a trial account can call verified numbers only"),
    "21608": account_fault(
        "the account can text verified numbers only, as it is a trial or has no approved profile"
    ),
    "30002": account_fault("the Twilio account is suspended", checked=True),
    "30037": account_fault("texting is turned off for the Twilio account"),
    "30454": account_fault("the trial account's limit on texts is reached"),
    "63038": account_fault("the account's limit on texts in 24 hours is reached"),
    # Our sender
    "21210": account_fault("our calling number is neither the account's nor verified"),
    "21212": account_fault("our sender number is not valid"),
    "21606": account_fault("our sender number cannot send texts"),
    "21659": account_fault("our sender number is not a Twilio number"),
    "21660": account_fault("our sender number belongs to another account"),
    "21661": account_fault("our sender number cannot send texts"),
    "21701": account_fault("the messaging service does not exist"),
    "21703": account_fault("the messaging service has no suitable sender"),
    "21704": account_fault("the messaging service has no numbers"),
    "21705": account_fault("the messaging service's id is not valid"),
    "30032": account_fault("our toll-free number is not verified"),
    "30033": account_fault("our 10DLC campaign is suspended"),
    "30034": account_fault("our number is not registered for 10DLC"),
    "30035": account_fault("our 10DLC registration is still pending"),
    # Our sender, at one mobile carrier
    "30023": _DAILY_CAP,
    "30024": Rule(
        "our sender is not yet set up at that carrier", provider=True, operator=True, capped=True
    ),
    "30027": _DAILY_CAP,
    # Too much at once
    "10004": Rule(
        "too many calls at once for this account", requeue=True, provider=True, operator=True
    ),
    "20429": Rule("too many requests at once", requeue=True, provider=True, checked=True),
    "21611": Rule("the sender's queue is full", requeue=True, provider=True, checked=True),
    "21702": Rule(
        "the messaging service is unavailable for now", requeue=True, provider=True, checked=True
    ),
    "30001": Rule("the sender's queue is full", requeue=True, provider=True, checked=True),
    "30022": Rule("the 10DLC rate was exceeded", requeue=True, provider=True, checked=True),
    # This recipient, for good
    "13225": Rule("Twilio blocks calls to that number", operator=True),
    "13227": Rule("calls to that country are not enabled", operator=True),
    "21211": Rule("not a valid number", problem="invalid"),
    "21214": Rule("the number cannot be reached", problem="invalid"),
    "21215": Rule("calls to that country are not enabled", operator=True),
    "21216": Rule("Twilio blocks calls to that number", operator=True),
    "21217": Rule("not a valid number", problem="invalid"),
    "21408": Rule("texts to that country are not enabled", operator=True),
    "21610": Rule("the recipient has opted out", opts_out=True, next_point=True),
    "21612": Rule("no route from our sender to that number", operator=True),
    "21614": Rule("not a mobile number", problem="landline"),
    "21635": Rule("a landline", problem="landline"),
    "30004": Rule("the number blocks our texts", personal=True),
    "30005": Rule("the carrier does not know the number", problem="invalid"),
    "30006": Rule("a landline, or an unreachable carrier", problem="landline"),
    # This recipient, for now
    "30003": Rule(
        "the phone is off or out of reach", tries=2, wait=120, next_point=True, personal=True
    ),
    "30008": Rule("the carrier gave no reason", tries=2, wait=30, next_point=True),
    "30017": Rule("the carrier is congested", tries=2, wait=30, next_point=True),
    "30036": Rule("it expired in Twilio's queue", requeue=True, provider=True),
    "30410": Rule("the carrier did not answer Twilio", tries=2, wait=30, next_point=True),
    "30450": Rule("Twilio's fraud protection blocked the number", operator=True),
    "30453": Rule("Twilio's fraud protection blocked the number", operator=True),
    # This message
    "21617": Rule("the text is over 1,600 characters", operator=True),
    "30007": Rule("the carrier filtered the text", operator=True),
    "30019": Rule("the text is too long for that carrier", operator=True),
    "quiet-hours": Rule(
        "Twilio's Compliance Toolkit put the text off until morning", operator=True, postponed=True
    ),
}


def error_code(error: Exception) -> str:
    # A list that fails has no status of its own, but carries the response.
    response = next((part for part in error.args if hasattr(part, "status_code")), None)
    status: int = getattr(error, "status", 0) or getattr(response, "status_code", 500)
    code = getattr(error, "code", None)
    if status >= 500:
        return "server-error"
    # The code comes first: a daily limit arrives as a 429, and waiting seconds will not lift it.
    by_status = {429: "20429", 401: "20003"}.get(status)
    if not code and response is not None:
        with suppress(ValueError, AttributeError):
            code = json.loads(response.text).get("code")
    return str(code if str(code) in RULES else by_status or code or status)[:30]
