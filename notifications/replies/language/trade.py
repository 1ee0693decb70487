"""The words that an official uses about an incident, and those that cast doubt on a yes."""

from notifications.replies.language.words import any_of, word_set

PLACES = word_set(
    """
    scene site incident location loc address there eoc ecc icp cp command post staging area office
    station hq headquarters dispatch center shelter courthouse county city hall spill leak fire
    wreck crash accident derailment call it this that you your one lugar escena sitio oficina
    estacion
    """
)
WORK = (PLACES - {"there", "it", "this", "that", "you", "your", "one", "call"}) | word_set(
    """
    ic commander chief captain battalion crew crews unit units team teams engine medic ems fd pd
    police sheriff law hazmat rescue responders state duty nws weather epa dot railroad csx
    utility utilities gas power water works health hospital school schools red cross mayor judge
    executive commissioners pio media coroner facility plant driver carrier shipper chemtrec guard
    lepc ema em staff volunteers cert ares agencies trailer truck van vehicle gear kit equipment
    drone radio radios channel talkgroup frequency phone meter monitors generator boat booms
    sandbags barricades supplies road roads street streets exit ramp lane lanes bridge highway
    interstate route traffic entrance gate side lot perimeter upwind downwind wind radar storm
    river gauge product chemical material placard placards sds manifest tank tanker cars injuries
    injured patients casualties victims damage evacuation evacuations evacuate evac sirens siren
    alert alerts warning callout notification notifications details info information update
    updates status situation sitrep size report cad notes map pin directions pictures photos pics
    number contact callback stage resources mutual aid log webeoc plan direccion detalles bomberos
    policia equipo director troopers firehouse dept department boards absorbent pads foam
    paperwork papers wrecker tow shoulder overpass detour closure northbound southbound nb sb
    interchange creek drain sewer runoff diesel fuel chlorine ammonia plume ipaws wea dispatchers
    rehab decon laptop
    """
)
SMALL = word_set(
    """
    a an the this that these those it its them they their him her he she me my i im ill we us our
    you your there here to at in on of for from with by about as and or up down out over back off
    is are was be been being am do does did has have had will can could should would what whats
    where wheres which who whos how when any anyone anything some all more much many big bad still
    yet now first then too also well please way ahead ready know get got go going send tell ask
    let keep give make sure need needs want open opened close closed set start started hold meet
    bring bringing use call text page notify notified advise advised contacted check stay clear
    until arrive arrival once just right away people everyone north south east west main best
    exact current involved leaking released blocked already posted updated informed near outside
    inside en el la los las de al del que cual es donde hay extra doing cell place message hands
    look looking find coming rolling headed park come pull shut stand
    """
)
# What people mention on their way out of the door.
EVERYDAY = word_set(
    """
    snow ice icy rain fog slick slow heavy stopped construction train detour weather dark cold wet
    car rig coat keys boots shoes badge pager portable scanner signal battery windshield scraping
    warming fueling loading unloading finishing dressing hooking driveway garage house door exits
    miles minutes mins min blocks close nearby around corner expressway freeway ran running late
    little bit few couple quick quickly fast shortly soon awake woke shower tones toned tone heard
    hear saw see seen read sorry thanks thank good fine okay ok yes figure say says said guys
    work working logging logged follow following track tracking watch watching listen listening
    cams cameras remotely desk computer calling calls called texting talk talking talked spoke
    contractor cleanup company trucking public bus lined loop line notifying getting taking making
    moving staying grab grabbing picking dropping stop stopping swing turn turning leave left
    drive driving drove myself hers his filling covering extra second help hand assist needed
    necessary thing things stuff lights service available earlier before last night ago mind busy
    """
)
# In a blank, any of these may turn a yes around, or show that it was meant for someone else.
DOUBTS = any_of(
    r"no+,not,never,nobody,none,nothing,\w+n t,cannot,unable,without,pero,si,nadie"
    r",(?:ca|wo|do|did|does|could|would|should|is|was|are|were|ai|have|has)nt"
    r",if,unless,whether,but,though,except,maybe,might,may,probably,try,trying,hope\w*,think,guess"
    r",later,tomorrow,tonight,morning,monday,\w+day,week\w*,month,after,eventually,sometime"
    r",instead,else,another,other,different,backup,secondary,alternate,next,someone,somebody"
    r",cover\w*,handl\w+,take,takes,taking,respond\w*,on call,theirs,deal,pass\w*,forward this"
    r",actually,wait,oops,mistake,wrong,meant,jk,kidding,lol,cancel\w*,disregard,ignore,supposed"
    r",bed,sleep\w*,vacation,airport,flight,plane,er,doctor\w*,sick,dinner,lunch,pizza,milk,store"
    r",mom,dad,wife,husband,kids?,son,daughter,honey,hon,babe,love,game,church,party,picture"
)
# No yes that follows these is firm.
CONDITIONS = any_of(
    r"if,unless,whether,maybe,might,probably,try,trying,hope\w*,think,guess,later,tomorrow,instead"
    r",another,different,somebody,someone,told,tell,asks?,labor,hospital,er,airport,picture,10 \d+"
)
