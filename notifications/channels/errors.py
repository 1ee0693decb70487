"""What to do about each failure, whether it comes as a refused request or as a receipt."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    meaning: str
    # Attempts at this address in all, and the wait before the second; later waits double.
    tries: int = 1
    wait: float = 0
    # Nothing was processed, so the same attempt goes back in the queue, however often.
    requeue: bool = False
    # It may have been sent: look before sending again.
    unknown: bool = False
    # Use the person's next point now, without waiting for the retries.
    next_point: bool = False
    # The provider is at fault, not the recipient: slow down, and turn to the backup.
    provider: bool = False
    operator: bool = False
    # Only one mobile carrier's customers are refused, and only until tomorrow.
    capped: bool = False
    opts_out: bool = False
    problem: str = ""

    @property
    def fatal(self) -> bool:
        """The account will go on refusing until the operator acts."""
        return self.provider and not (self.requeue or self.unknown)


def _account(meaning: str) -> Rule:
    return Rule(meaning, provider=True, operator=True)


_DAILY_CAP = Rule("the carrier's daily cap is reached", provider=True, operator=True, capped=True)

RULES = {
    "20003": _account("Twilio refuses our credentials, or the account is suspended"),
    "20404": _account("Twilio does not know this account"),
    "20429": Rule("too many requests at once", requeue=True, provider=True),
    "21211": Rule("not a valid number", problem="invalid"),
    "21214": Rule("the number cannot be reached", problem="invalid"),
    "21217": Rule("not a valid number", problem="invalid"),
    "21614": Rule("not a mobile number", problem="landline"),
    "21408": Rule("texts to that country are not enabled", operator=True),
    "21606": _account("our sender number cannot send texts"),
    "21703": _account("the messaging service has no suitable sender"),
    "21612": Rule("no route from our sender to that number", operator=True),
    "21608": Rule("a trial account can reach verified numbers only", operator=True),
    "21610": Rule("the recipient has opted out", opts_out=True, next_point=True),
    "21617": Rule("the text is over 1,600 characters", operator=True),
    "21611": Rule("the sender's queue is full", requeue=True, provider=True),
    "30001": Rule("the sender's queue is full", tries=4, wait=15),
    "30002": _account("the Twilio account is suspended"),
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
    "30032": _account("our toll-free number is not verified"),
    "30034": _account("our number is not registered for 10DLC"),
    "30035": _account("our 10DLC registration is still pending"),
    "30036": Rule("it expired in Twilio's queue", tries=2),
    "30450": Rule("Twilio's fraud protection blocked the number", operator=True),
    "quiet-hours": Rule(
        "Twilio's Compliance Toolkit put the text off until morning", operator=True
    ),
    "10004": Rule(
        "too many calls at once for this account", requeue=True, provider=True, operator=True
    ),
    "13227": Rule("calls to that country are not enabled", operator=True),
    "21215": Rule("calls to that country are not enabled", operator=True),
    "21216": Rule("Twilio blocks calls to that number"),
    "busy": Rule("busy", tries=3, wait=30, next_point=True),
    "no-answer": Rule("no answer", tries=3, wait=30, next_point=True),
    "unheard": Rule("the call ended before our message began", tries=3, wait=30, next_point=True),
    "no-key": Rule("nobody pressed a key", tries=3, wait=30),
    "call-failed": Rule("the call could not be placed", tries=2, wait=30, next_point=True),
    "bounced": Rule("the address bounced", problem="bouncing"),
    "deferred": Rule("the mail server said to try later", tries=5, wait=15, next_point=True),
    "rejected": Rule("the mail server refused the message", operator=True),
    "email-account": _account("the email provider refuses our credentials or sender"),
    "throttled": Rule("too many requests at once", requeue=True, provider=True),
    "unreachable": Rule(
        "the provider cannot be reached",
        requeue=True,
        next_point=True,
        provider=True,
        operator=True,
    ),
    # An error page and an empty list are two signs that nothing left. Silence is no sign at all.
    "server-error": Rule("the provider failed", tries=5, wait=1, unknown=True, provider=True),
    "no-response": Rule("the provider never answered", tries=2, unknown=True, provider=True),
    "opted-out": Rule("the recipient has opted out"),
    "no-provider": Rule("no provider is set up for this channel", operator=True),
    "internal": Rule("a fault in Warning Point; see its log", operator=True),
}
DEFAULT = Rule("an error that we do not know", tries=2, wait=30, next_point=True)


def rule_for(code: str) -> Rule:
    return RULES.get(code, DEFAULT)


def explain(code: str) -> str:
    return rule_for(code).meaning + (f" (error {code})" if code.isdigit() else "")
