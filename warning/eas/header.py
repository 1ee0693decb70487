"""The SAME header of 47 CFR 11.31, and the FCC's event codes."""

from datetime import UTC, datetime

from warning.eas.models import Message

_CODES = """
ADR AVA AVW BLU BZW CAE CDW CEM CFA CFW DMO DSW EAN EQW EVI EWW FFA FFS FFW FLA FLS FLW FRW HLS
HMW HUA HUW HWA HWW LAE LEW MEP NMN NPT NUW RHW RMT RWT SMW SPS SPW SSA SSW SVA SVR SVS TOA TOE
TOR TRA TRW TSA TSW VOW WSA WSW
"""
EVENTS = frozenset(_CODES.split())


def header_of(message: Message, at: datetime) -> str:
    hours, minutes = divmod(message.valid_minutes, 60)
    return (
        f"ZCZC-{message.notifier.originator}-{message.event}-{'-'.join(message.locations)}"
        f"+{hours:02}{minutes:02}-{at.astimezone(UTC):%j%H%M}-{message.notifier.code:<8}-"
    )
