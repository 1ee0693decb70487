"""The event codes of 47 CFR 11.31."""

EVENTS = {
    "ADR": "Administrative Message",
    "AVA": "Avalanche Watch",
    "AVW": "Avalanche Warning",
    "BLU": "Blue Alert",
    "BZW": "Blizzard Warning",
    "CAE": "Child Abduction Emergency",
    "CDW": "Civil Danger Warning",
    "CEM": "Civil Emergency Message",
    "CFA": "Coastal Flood Watch",
    "CFW": "Coastal Flood Warning",
    "DMO": "Practice/Demo Warning",
    "DSW": "Dust Storm Warning",
    "EAN": "National Emergency Message",
    "EQW": "Earthquake Warning",
    "EVI": "Evacuation Immediate",
    "EWW": "Extreme Wind Warning",
    "FFA": "Flash Flood Watch",
    "FFS": "Flash Flood Statement",
    "FFW": "Flash Flood Warning",
    "FLA": "Flood Watch",
    "FLS": "Flood Statement",
    "FLW": "Flood Warning",
    "FRW": "Fire Warning",
    "HLS": "Hurricane Statement",
    "HMW": "Hazardous Materials Warning",
    "HUA": "Hurricane Watch",
    "HUW": "Hurricane Warning",
    "HWA": "High Wind Watch",
    "HWW": "High Wind Warning",
    "LAE": "Local Area Emergency",
    "LEW": "Law Enforcement Warning",
    "MEP": "Missing and Endangered Persons",
    "NMN": "Network Message Notification",
    "NPT": "Nationwide Test of the Emergency Alert System",
    "NUW": "Nuclear Power Plant Warning",
    "RHW": "Radiological Hazard Warning",
    "RMT": "Required Monthly Test",
    "RWT": "Required Weekly Test",
    "SMW": "Special Marine Warning",
    "SPS": "Special Weather Statement",
    "SPW": "Shelter in Place Warning",
    "SSA": "Storm Surge Watch",
    "SSW": "Storm Surge Warning",
    "SVA": "Severe Thunderstorm Watch",
    "SVR": "Severe Thunderstorm Warning",
    "SVS": "Severe Weather Statement",
    "TOA": "Tornado Watch",
    "TOE": "911 Telephone Outage Emergency",
    "TOR": "Tornado Warning",
    "TRA": "Tropical Storm Watch",
    "TRW": "Tropical Storm Warning",
    "TSA": "Tsunami Watch",
    "TSW": "Tsunami Warning",
    "VOW": "Volcano Warning",
    "WSA": "Winter Storm Watch",
    "WSW": "Winter Storm Warning",
}
# Weather radio and older encoders also use these.
OTHER_EVENTS = {
    "FSW": "Flash Freeze Warning",
    "FZW": "Freeze Warning",
    "NAT": "National Audible Test",
    "NST": "National Silent Test",
    "SQW": "Snow Squall Warning",
}
TESTS = ("DMO", "NAT", "NPT", "NST", "RMT", "RWT")
# The NWS draws a polygon for each of these.
STORM_BASED = ("DSW", "EWW", "FFW", "FLW", "SMW", "SQW", "SVR", "TOR")
_LAST_LETTERS = {"W": "Warning", "A": "Watch", "E": "Emergency", "S": "Statement"}


def name_of(code: str) -> str:
    """A code that is newer than our list still tells its gravity, by its last letter."""
    unknown = f"Unknown {_LAST_LETTERS.get(code[-1:], 'event')} {code}"
    return (EVENTS | OTHER_EVENTS).get(code, unknown)
