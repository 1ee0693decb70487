"""What an opt-out covers, as files write it."""

import re

from directory.models import OptOut
from directory.spreadsheets.rows.records import OptOuts

SCOPE_WORDS: dict[str, str] = {OptOut.Scope.PAGES: "pages", OptOut.Scope.CALLOUTS: "call-outs"}
_SCOPE = re.compile(r"(?:^| )\(?(?:(pages?)|call[ -]?outs?)(?: only)?\)?$")


def split_scope(item: str) -> tuple[str, str]:
    if not (found := _SCOPE.search(item)):
        return item, OptOut.Scope.ALL.value
    scope = OptOut.Scope.PAGES if found[1] else OptOut.Scope.CALLOUTS
    return item[: found.start()].strip(), scope.value


def spell_opt_out(pair: tuple[str, str], scope: str) -> str:
    return " ".join([*pair, SCOPE_WORDS[scope]] if scope else pair)


def add_opt_out(opt_outs: OptOuts, pair: tuple[str, str], scope: str) -> None:
    """Pages and call-outs together are everything."""
    opt_outs[pair] = scope if opt_outs.get(pair, scope) == scope else OptOut.Scope.ALL.value


def stored_opt_outs(agency_id: int) -> OptOuts:
    found: OptOuts = {}
    rows = OptOut.objects.filter(agency=agency_id).values_list("channel", "address", "scope")
    for channel, address, scope in rows:
        add_opt_out(found, (channel, address), scope)
    return found
