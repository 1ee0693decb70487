"""What to do about each failure, whether it comes as a refused request or as a receipt.

These are the failures that any provider can have. Each adds its own codes when it registers.
"""

from dataclasses import dataclass

from directory.base.registry import Registry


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
    # Nobody took the call, so the notification's purpose has a say in the redials.
    redial: bool = False
    # It may be reported after a delivery, which it then undoes.
    returned: bool = False
    # The provider will send it hours late, which will do for a routine message.
    postponed: bool = False
    # It is common among healthy numbers, so only a long run of it casts doubt on the route.
    personal: bool = False
    # The provider's regular check would find it too, and so can also find it gone.
    checked: bool = False

    @property
    def fatal(self) -> bool:
        """The account will go on refusing until the operator acts."""
        return self.provider and not (self.requeue or self.unknown or self.capped)


def account_fault(meaning: str, checked: bool = False) -> Rule:
    return Rule(meaning, provider=True, operator=True, checked=checked)


_COMMON = {
    "busy": Rule("busy", tries=3, wait=30, next_point=True, redial=True, personal=True),
    "no-answer": Rule("no answer", tries=3, wait=30, next_point=True, redial=True),
    "unheard": Rule(
        "the call ended before our message began", tries=3, wait=30, next_point=True, redial=True
    ),
    "cut-short": Rule(
        "the call ended before our message did",
        tries=2,
        wait=30,
        next_point=True,
        redial=True,
        personal=True,
    ),
    "no-key": Rule("nobody pressed a key", tries=3, wait=30, redial=True),
    "call-failed": Rule(
        "the call could not be placed",
        tries=2,
        wait=30,
        next_point=True,
        redial=True,
        personal=True,
    ),
    "throttled": Rule("too many requests at once", requeue=True, provider=True, checked=True),
    "unreachable": Rule(
        "the provider cannot be reached",
        requeue=True,
        next_point=True,
        provider=True,
        operator=True,
        checked=True,
    ),
    "server-error": Rule("the provider failed", unknown=True, provider=True, checked=True),
    "no-response": Rule("the provider never answered", unknown=True, provider=True, checked=True),
    "opted-out": Rule("the recipient has opted out"),
    "stopped": Rule("the recipient has opted out", opts_out=True, next_point=True),
    "no-provider": Rule("no provider is set up for this channel", operator=True),
    "internal": Rule("a fault in Warning Point; see its log", operator=True),
}
# No provider had a part in these.
OURS = ("opted-out", "no-provider", "internal")
# A phone that rang shows that the route works.
RANG = ("no-answer", "no-key")
RULES = Registry[str, Rule]("error code")
RULES.update(_COMMON)
DEFAULT = Rule("an error that we do not know", tries=3, wait=30, next_point=True)


def rule_for(code: str) -> Rule:
    return RULES.get(code, DEFAULT)


def is_believable(code: str) -> bool:
    """We know it as something that is wrong with single numbers, so a run of it may be chance."""
    rule = rule_for(code)
    return rule is not DEFAULT and not (rule.provider or rule.operator)


def explain(code: str) -> str:
    return rule_for(code).meaning + (f" (error {code})" if code.isdigit() else "")


def opt_out_errors() -> list[str]:
    return [code for code, rule in RULES.items() if rule.opts_out]
