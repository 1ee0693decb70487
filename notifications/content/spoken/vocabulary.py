"""The word lists by which an abbreviation is told from its look-alike."""

from directory.places.addresses.usps import IN_FULL, STATES


def listed(words: str) -> frozenset[str]:
    return frozenset(words.split())


def table(entries: str) -> dict[str, str]:
    """Each entry is "short forms = what is said"."""
    pairs = (entry.split("=") for entry in entries.split(";") if entry.strip())
    return {short: " ".join(said.split()) for shorts, said in pairs for short in shorts.split()}


# Never part of a name, even with a capital.
COMMON = listed("""
    a an the and or but nor of in on at to from for by with near into onto over under between along
    across past through thru toward towards around about behind beside off up until after before
    during since as if when while where that this these those there here is are was were be been
    has have had do does did not no yes can may must should shall it its i you your we our they
    their he she his her them us all any each some both now then also only please per via
    go stay move leave avoid call ask see use take get keep remain seek contact evacuate shelter
    report expect follow meet visit page notify tell find turn close closed closes open reopened
    blocked flooded including include includes affecting residents police crews traffic detour
    reply press incident due inside outside
    el la los las un una y o de del al en por para con sin entre hasta desde cerca sobre hacia es
    está están se su sus que vaya salga evite llame evacúe busque permanezca cerrada cerrado
""")

# Those that follow "St" in the names of places.
SAINTS = listed("""
    agnes albans aloysius andrew andrews ann anne anns anthony augustine barbara benedict bernard
    bonaventure boniface catherine cecilia charles christopher clair clairsville claire clare cloud
    croix david edward elias elizabeth elmo francis francois gabriel george helen helena helens
    henry ignace ignatius jacob james joe john johns johnsbury joseph jude landry lawrence leo leon
    louis lucie luke lukes margaret maries mark marks martin martinville mary marys matthew matthews
    michael michaels nicholas olaf paris patrick patricks paul pauls pete peter peters petersburg
    philip pius regis robert rita rose simons stephen tammany teresa theresa therese thomas vincent
    vrain xavier marie genevieve
""")
FORTS = listed("""
    atkinson belvoir bend benning bliss bragg campbell carson chaffee collins davis dix dodge drum
    gibson hood jennings knox lauderdale leavenworth lee lewis loramie madison meade mill mitchell
    morgan myers payne pierce polk recovery riley scott shawnee sill smith stevens stockton sumter
    thomas walton washington wayne worth wright
""")
# A "St" after one of these is a street, whatever comes next.
STREET_NAMES = listed("""
    main oak elm maple pine cedar walnut chestnut market church high water front broad center mill
    spring union state park washington first second third fourth fifth sixth seventh eighth ninth
    tenth
""")

# They are no English or Spanish word, so they need no name before them.
SURE_TYPES = listed("AVE BLVD BLV RD LN PKWY PKY HWY EXPY EXPWY FWY TPKE TRL CSWY XING BYP PLZ")
NAMED_TYPES = listed("""
    CT CIR PL TER TERR SQ TRCE CV ALY AV WY HTS JCT MTN CTR CRK LK RDG SPGS VLG BRG RIV HOLW LNDG
    HBR BCH CYN GRV VLY MNR MDWS
""")
_TYPES = {*SURE_TYPES, "ST", "DR", "CT", "CIR", "PL", "TER", "SQ", "TRCE", "CV", "ALY", "AV"}
STREET_TYPE = "|".join(
    sorted({*_TYPES, *(IN_FULL.get(one, one) for one in _TYPES), "WAY", "PIKE", "PK", "LOOP"})
)

STATE_NAMES = {code: name.title() for name, code in STATES.items()} | {"DC": "D C"}
# Codes that are also words, titles or other abbreviations.
DOUBTFUL_STATES = listed("AL AS CO CT DE FL HI ID IN LA MA MD ME MI MS MT NE OH OK OR PA PR VA VI")

COMPASS = table("""
    N = north|norte; S = south|sur; E = east|este; W = west|oeste; NE = northeast|noreste;
    NW = northwest|noroeste; SE = southeast|sureste; SW = southwest|suroeste;
    NNE = north-northeast|norte-noreste; ENE = east-northeast|este-noreste;
    ESE = east-southeast|este-sureste; SSE = south-southeast|sur-sureste;
    SSW = south-southwest|sur-suroeste; WSW = west-southwest|oeste-suroeste;
    WNW = west-northwest|oeste-noroeste; NNW = north-northwest|norte-noroeste;
    NB = northbound|en dirección norte; SB = southbound|en dirección sur;
    EB = eastbound|en dirección este; WB = westbound|en dirección oeste
""")

# What makes the number before it an amount, and so no time, route or phone number.
COUNTED = (
    r"%|°|percent|por ciento|degrees?|grados|feet|foot|ft|inch(?:es)?|miles?|mi|mph|yards?|yds?|"
    r"meters?|km|acres?|gal(?:lon)?s?|lbs?|pounds|tons|cfs|ppm|knots|kts?|min(?:ute)?s?|hours?|hrs?|"
    r"sec(?:ond)?s?|days?|weeks?|years?|people|persons|homes|houses|customers|residents|vehicles|"
    r"dollars|blocks?|blk|pies|millas?|metros|pulgadas|galones|minutos|horas|días|personas|casas"
)
