"""Which person each phrase of a title is about."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from directory.oncall.calendars.tokens import Token
from directory.oncall.calendars.vocabulary import Kind

TIERS = {Kind.PRIMARY, Kind.BACKUP}
ABSENT = {Kind.AWAY, Kind.BUSY}
LABELS = {*TIERS, *ABSENT, Kind.ON, Kind.COVERS}
# How far a mark sets a phrase apart from a name. Any other is as far as “and”.
DISTANCE = {":": 0, "-": 2, ",": 4, "(": 4, ")": 4, "/": 5, ";": 5, "|": 5}
AND = 3
ANDS = {"and", "&", "+", "y", "plus"}


@dataclass
class Parse:
    said: dict[Token, set[Kind]] = field(default_factory=lambda: defaultdict(set))
    # Named only as the one for whom another stands in (True), or whom another backs up (False).
    objects: dict[Token, bool] = field(default_factory=dict)
    unsure: bool = False


def parse(tokens: list[Token]) -> Parse:
    found = Parse()
    tokens = _without_objects(tokens, found)
    names = [token for token in tokens if token.kind == Kind.NAME]
    tiers = [token for token in tokens if token.kind in TIERS]
    order = [token.kind == Kind.NAME for token in tokens if token in names or token in tiers]
    # “Primary/backup: Ann/Bob”
    if len(names) == len(tiers) > 1 and sum(a != b for a, b in pairwise(order)) == 1:
        for name, tier in zip(names, tiers, strict=True):
            found.said[name].add(tier.kind)
        tokens = [token for token in tokens if token not in tiers]
    for at, token in enumerate(tokens):
        if token.kind in LABELS and (owner := _owner(tokens, at, found)) is not None:
            for one in (tokens[owner], *_listed_with(tokens, at, owner, found)):
                found.said[one].add(token.kind)
    for one, other in pairwise(names):
        between = tokens[tokens.index(one) + 1 : tokens.index(other)]
        labeled = found.said[one] | found.said[other] or {one, other} & set(found.objects)
        # “Ann Lee (Bob Ray)”
        if not labeled and not {t.text for t in between if t.kind == Kind.BREAK} - set("():-"):
            found.unsure = True
    # Beside someone who is covering, or is primary, a bare name is likely away, or the backup.
    if any(not found.said[name] and name not in found.objects for name in names):
        covers = ("cover", "cubr", "sub", "fill")
        found.unsure |= any(
            t.kind == Kind.PRIMARY or (t.kind in LABELS and t.text.startswith(covers))
            for t in tokens
        )
    return found


def _without_objects(tokens: list[Token], found: Parse) -> list[Token]:
    """Note whom “for”, “covers” or “covered by” speaks of, and leave the stand-in the labels."""
    kept: list[Token] = []
    for at, token in enumerate(tokens):
        if token.kind == Kind.COVERED_BY:
            if covered := [one for one in kept if one.kind == Kind.NAME]:
                found.objects[covered[-1]] = True
            kept += [Token(Kind.BREAK, ";"), Token(Kind.ON, token.text)]
            continue
        relieved = _is_object(tokens, at) if token.kind == Kind.NAME else None
        listed = at > 1 and tokens[at - 2] in found.objects and token.kind == Kind.NAME
        if listed and relieved is None and not _has_own_label(tokens, at, 1):
            # “Cy covering for Ann and Bob”
            if tokens[at - 1].text in ANDS:
                relieved = found.objects[tokens[at - 2]]
            elif tokens[at - 1].text in (",", "/"):
                found.unsure = True
        if relieved is not None:
            found.objects[token] = relieved
            if not any(one.kind in ABSENT for one in tokens[at:]):
                continue
            kept.append(Token(Kind.BREAK, ";"))
        kept.append(token)
    return kept


def _is_object(tokens: list[Token], at: int) -> bool | None:
    before = [token for token in tokens[:at] if token.kind not in (Kind.NOTE, Kind.HOURS)]
    if not before:
        return None
    word, kinds = before.pop(), [token.kind for token in before if token.text not in ("(", "-")]
    clause = kinds[len(kinds) - kinds[::-1].index(Kind.BREAK) :] if Kind.BREAK in kinds else kinds
    others = any(token.kind == Kind.NAME for token in tokens if token is not tokens[at])
    subject = next((kind for kind in reversed(clause) if kind != Kind.ON), None)
    if word.kind == Kind.NOT and word.text in ("no", "not", "was", "formerly"):
        return True
    if word.text.startswith(("backing", "backs")) and subject in (Kind.NAME, Kind.UNKNOWN):
        return False
    if word.kind == Kind.COVERS or word.text in ("cover", "coverage"):
        return True if subject in (Kind.NAME, Kind.UNKNOWN) else None
    if word.kind != Kind.FOR and (word.text not in ("to", "de") or subject != Kind.BACKUP):
        return None
    if subject == Kind.BACKUP:
        return False
    if subject in ABSENT:
        return None
    covers = subject == Kind.COVERS or any("cover" in token.text for token in before[-1:])
    return True if others or covers or subject == Kind.UNKNOWN else None


def _nearest(tokens: list[Token], at: int, step: int, kind: Kind) -> tuple[int, int] | None:
    """How far the next token of a kind is in one direction, and where."""
    distance, depth = 0, 0
    for there in range(at + step, len(tokens) if step > 0 else -1, step):
        token = tokens[there]
        if token.kind == kind and (kind == Kind.NAME or depth <= 0):
            return max(distance, DISTANCE["("] * (depth > 0)), there
        if token.text in ("(", ")"):
            entering = (token.text == "(") == (step > 0)
            depth += 1 if entering else -1
            # What is in parentheses speaks of the name before them.
            distance = max(distance, 1 if step < 0 or entering else DISTANCE[")"])
        elif token.kind == Kind.BREAK and depth <= 0:
            distance = max(distance, DISTANCE.get(token.text, AND))
        elif token.kind == Kind.LINK and kind == Kind.UNKNOWN:
            break
    return None


def _owner(tokens: list[Token], at: int, found: Parse) -> int | None:
    """The nearer name or, of two as near, the one on the side where this title puts its names."""
    left, right = (_nearest(tokens, at, step, Kind.NAME) for step in (-1, 1))
    near = [one for one in (left, right) if one]
    if not near or _is_of_a_stranger(tokens, at, min(near)[0], right):
        return None
    if not (left and right) or left[0] != right[0]:
        return min(near)[1]
    labels = [token.kind in LABELS for token in tokens if token.kind in {*LABELS, Kind.NAME}]
    if labels[0] != labels[-1]:
        return right[1] if labels[0] else left[1]
    absent = tokens[at].kind in ABSENT
    leads = tokens[at + 1].text == ":" or tokens[at].text.endswith(" by")
    found.unsure |= absent or (tokens[at].kind in TIERS and not leads)
    return left[1] if absent else right[1]


def _is_of_a_stranger(
    tokens: list[Token], at: int, nearest: int, right: tuple[int, int] | None
) -> bool:
    """“Zed off, Ann” must not take Ann off call, nor “Ann, backup Zed” make her the backup."""
    before, after = (_nearest(tokens, at, step, Kind.UNKNOWN) for step in (-1, 1))
    if before and before[1] and tokens[before[1] - 1].kind == Kind.LINK:
        before = None
    if tokens[at].kind == Kind.BUSY and nearest < AND and " " not in tokens[at].text:
        return False  # “Ann Lee - FEMA training”
    if tokens[at].kind in ABSENT:
        after = after if after and tokens[at + 1].text in (":", "-") else None
    elif right and right[0] < AND:
        return False
    return any(one and one[0] < nearest for one in (before, after))


def _listed_with(tokens: list[Token], at: int, owner: int, found: Parse) -> list[Token]:
    """The others of whom a label speaks, as in “Off: Ann, Bob” and “Ann and Bob off”."""
    step, kind = 1 if owner > at else -1, tokens[at].kind
    marks = {token.text for token in tokens[min(at, owner) : max(at, owner)]}
    heading = step > 0 and bool(marks & {":", "-"})
    listed: list[Token] = []
    joined = False
    for there in range(owner + 2 * step, len(tokens) if step > 0 else -1, 2 * step):
        joiner, name = tokens[there - step], tokens[there]
        if name.kind != Kind.NAME or joiner.kind != Kind.BREAK or joiner.text in set("():-;|"):
            break
        if _has_own_label(tokens, there, step):
            break
        joined |= joiner.text in ANDS
        if not heading and (not joined or ("(" in marks and kind in TIERS)):
            found.unsure |= kind in ABSENT and "(" not in marks
            break
        listed.append(name)
    return listed


def _has_own_label(tokens: list[Token], at: int, step: int) -> bool:
    for token in tokens[at + step :: step] if at + step >= 0 else ():
        if token.kind in LABELS:
            return True
        if token.kind == Kind.NAME or (token.kind == Kind.BREAK and token.text not in set("():-")):
            break
    return False
