"""The labels that CAD systems put before their fields."""


def _each(labels: str) -> list[str]:
    return [label.strip() for label in labels.split(",")]


def _every(firsts: str, lasts: str) -> list[str]:
    return [f"{first} {last}" for first in _each(firsts) for last in _each(lasts)]


_NUMBERED = "#, ID, No, Nbr, Num, Number"
# Those under "" only end the field before them.
LABELS = {
    "number": [
        *_each("ID, INCIDENT, Inc, CAD Incident, CFS, Event, Case, Run, Primary Incident"),
        *_every(
            "Incident, Inc, CAD, CFS, Call, Event, Case, Run, Report, Master Incident", _NUMBERED
        ),
    ],
    "nature": [
        *_each("CALL, Nature, TYP, Type, Problem, Complaint, Chief Complaint, Nature of Call"),
        *_every("Call, Inc, Incident, Event, Nature, Problem, CFS, Dispatch", "Type, Code"),
        *_each("Subtype, Sub Type, Type Code, Type of Call"),
    ],
    "address": [
        *_each("ADDR, Address, AD, Location, Street, Street Name, Intersection"),
        *_every("Incident, Inc, Call, Event, Street, Scene", "Address, Addr, Location"),
    ],
    "house": _every("House, Street", "#, No, Num, Number"),
    "city": _each("CITY, Community, Town, Township, Municipality, Venue"),
    "place": [
        *_each("PLACE, LOC, Business, Premise, Facility, Landmark, Common Place"),
        *_every("Common, Place, Business, Premise, Location, Facility", "Name"),
    ],
    "text": _each(
        "INFO, Comment, Comments, CMT, CMT1, CMT2, Narrative, Narr, Inc Desc, Remarks, Notes, "
        "Call Notes, Details, Description, Additional Location Info"
    ),
    "": [
        *_each("PRI, PRIORITY, DATE, TIME, Date/Time, Call Time, MAP, REPORTED, Zone, Status"),
        *_each("UNIT, Units, UNTS, Responding Units, Assigned Units, Apparatus, Radio Channel"),
        *_each("Cross Street, Cross Streets, Cross Strs, XST, X Street, Closest Intersection"),
        # These are somebody else's number, type or address.
        *_every(
            "Unit, Apparatus, Station, Vehicle, Resource, Truck, Engine, Officer, Badge, Radio, "
            "Dispatcher, Operator, User, Agency, Dept, Pager, Message, Alarm, Map",
            f"{_NUMBERED}, Type",
        ),
        *_every("Caller, Caller's, RP, Unit, Mailing, Email", "ID, Address, Addr, Location, City"),
    ],
}
# These may hold something else, and give way to any other label for their field.
VAGUE = {"id", "event", "case", "run", "location", "street", "type", "natureofcall"}
