"""An alert's info blocks, made ready to be tracked."""

import re
from dataclasses import replace

from warning.weather.alerts.alert import Alert, Info
from warning.weather.alerts.codes import EVENTS, name_of
from warning.weather.coverage import Territory

_WARNINGS = {"TO.W": "TOR", "SV.W": "SVR", "FF.W": "FFW", "FL.W": "FLW", "FA.W": "FLW"}


def blocks_of(territory: Territory, alert: Alert) -> list[Info]:
    """Ours first, so that a block for somewhere else is not taken as dropping us."""
    english = [info for info in alert.infos if info.language == "en"]
    blocks = [replace(info, event=_name(info)) for info in english or alert.infos]
    blocks += [one for info in blocks for one in _replaced_by(info)]
    return sorted(blocks, key=lambda info: not territory.zones_in(info))


def _replaced_by(info: Info) -> list[Info]:
    """One block may end a watch and begin its warning. The watch's name is not given."""
    earlier = re.findall(r"/O\.(?:UPG|CAN)\.[^/]+/(?=.*/O\.)", info.parameter("VTEC"))
    return [replace(info, event="", parameters={"VTEC": [one]}) for one in earlier]


def _name(info: Info) -> str:
    """Procedures match on the name, yet a warning's follow-up may call itself a statement."""
    if info.vtec:
        code = _WARNINGS.get(info.vtec.key[5:9], "") if info.level == "statement" else ""
    else:
        # An official may type any words for the event.
        code = info.code if info.level == "other" else ""
    return name_of(code) if code in EVENTS else info.event
