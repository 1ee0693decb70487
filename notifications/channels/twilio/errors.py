"""What Twilio's error codes mean."""

from notifications.channels.errors import Rule, account_fault

_DAILY_CAP = Rule("the carrier's daily cap is reached", provider=True, operator=True, capped=True)

RULES = {
    "20003": account_fault("Twilio refuses our credentials, or the account is suspended"),
    "20404": account_fault("Twilio does not know this account"),
    "20429": Rule("too many requests at once", requeue=True, provider=True),
    "21211": Rule("not a valid number", problem="invalid"),
    "21214": Rule("the number cannot be reached", problem="invalid"),
    "21217": Rule("not a valid number", problem="invalid"),
    "21614": Rule("not a mobile number", problem="landline"),
    "21408": Rule("texts to that country are not enabled", operator=True),
    "21606": account_fault("our sender number cannot send texts"),
    "21703": account_fault("the messaging service has no suitable sender"),
    "21612": Rule("no route from our sender to that number", operator=True),
    "21608": Rule("a trial account can reach verified numbers only", operator=True),
    "21610": Rule("the recipient has opted out", opts_out=True, next_point=True),
    "21617": Rule("the text is over 1,600 characters", operator=True),
    "21611": Rule("the sender's queue is full", requeue=True, provider=True),
    "30001": Rule("the sender's queue is full", tries=4, wait=15),
    "30002": account_fault("the Twilio account is suspended"),
    "30003": Rule("the phone is off or out of reach", tries=2, wait=120, next_point=True),
    "30004": Rule("the number blocks our texts"),
    "30005": Rule("the carrier does not know the number", problem="invalid"),
    "30006": Rule("a landline, or an unreachable carrier", problem="landline"),
    "30007": Rule("the carrier filtered the text", operator=True),
    "30008": Rule("the carrier gave no reason", tries=2, wait=30, next_point=True),
    "30017": Rule("the carrier is congested", tries=2, wait=30, next_point=True),
    "30022": Rule("the 10DLC rate was exceeded", tries=4, wait=15),
    "30023": _DAILY_CAP,
    "30027": _DAILY_CAP,
    "30032": account_fault("our toll-free number is not verified"),
    "30034": account_fault("our number is not registered for 10DLC"),
    "30035": account_fault("our 10DLC registration is still pending"),
    "30036": Rule("it expired in Twilio's queue", tries=2),
    "30450": Rule("Twilio's fraud protection blocked the number", operator=True),
    "quiet-hours": Rule(
        "Twilio's Compliance Toolkit put the text off until morning", operator=True, postponed=True
    ),
    "10004": Rule(
        "too many calls at once for this account", requeue=True, provider=True, operator=True
    ),
    "13227": Rule("calls to that country are not enabled", operator=True),
    "21215": Rule("calls to that country are not enabled", operator=True),
    "21216": Rule("Twilio blocks calls to that number"),
}


def error_code(error: Exception) -> str:
    # A list that fails has no status of its own, but carries the response.
    response = next((part for part in error.args if hasattr(part, "status_code")), None)
    status: int = getattr(error, "status", 0) or getattr(response, "status_code", 500)
    code = getattr(error, "code", None)
    if status >= 500:
        return "server-error"
    return {429: "20429", 401: "20003"}.get(status) or str(code or status)
