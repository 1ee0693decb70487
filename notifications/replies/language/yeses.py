"""The phrases of which a yes to a page is made."""

from notifications.replies.language.covering import Context, Phrase
from notifications.replies.language.etas import CLOCK_TIME, DURATION, LOOSE_DURATION
from notifications.replies.language.trade import CONDITIONS, DOUBTS, EVERYDAY, PLACES, SMALL, WORK
from notifications.replies.language.words import any_of, either, word_set

# The yeses: "ok", "I have it", "en route" and "will monitor".
HEARD, TAKEN, GOING, WATCHING = "heard", "taken", "going", "watching"
# These add nothing to a yes.
COURTESY, NUMBER = "courtesy", "number"
# This needs a yes of any kind beside it.
TIME = "time"
# These need more than "ok" beside them. All but the first are for the dispatcher to read.
DETAIL, ORDER, QUESTION, REMARK = "detail", "order", "question", "remark"
# "Can't find my radio, but": this needs more than "ok" after it.
OBSTACLE = "obstacle"

_I = "(?:(?:im|i am|i m|am|were|we are|is|are|i|we) )?(?:(?:now|just|already|currently|still) )?"
_WILL = either(
    r"(?:im )?fixin(?:g)? to,i?ll,i will,i ll,will,well,we will"
    r",(?:im |i am )?(?:going to|gonna|about to),i can,can"
)
_IT = either("it,this,that,(?:this|that) one,(?:the|this|your) (?:call|page|incident|lead)")
_MESSAGE = "(?:(?:the|your|this) )?(?:page|message|msg|text|alert|notification|info|last)"
_ACK = either(r"ac+k+(?:d|ed|s|ing)?,ac?k?no?w?l[ea]?d?g(?:e|ed|ing|e?ment)?,a c k,akc")
_THAT_WAY = "(?:(?:on|right|straight|back|direct) )?" + either(
    "in,there,over,out,up,down,that (?:way|direction),your way,(?:over|out|up|down|in) there"
)
_CAR = r"(?:the|my|our) (?:car|truck|vehicle|pov|rig|unit|tahoe)"
_HOME = "(?:the |my )?(?:house|home|driveway|office|work|station|firehouse|garage|here)"
_SOON = either(
    "now,rn,right now,right away,asap,shortly,soon,momentarily,immediately,directly,at this time"
    ",in a (?:few|bit|sec|minute|min|moment|couple)(?: minutes| mins?)?,as we speak"
    ",as (?:soon|fast|quick) as (?:i can|possible),ahora(?: mismo)?,ahorita,ya,enseguida,pronto"
)
_ARRIVING = either(
    rf"(?:(?:{_WILL}|(?:i )?should) )?(?:be (?:right )?(?:there|in|over|on scene|on site)|arrive)"
    rf",{_I}arriving,see (?:you|u|ya|yall)(?: there)?,(?:it )?(?:should|will) take(?: me)?"
    r",les caigo,llego,llegare,estare (?:ahi|alli|alla),estoy (?:ahi|alli)"
)

HEARD_WORDS = either(
    r"o+k+(?:a+y+|ey|ie|y)?(?: doke\w*| dokie)?,o k,k+,y,ye+s+(?:sir)?,ya,yah,yea+h?,yep+,yup+"
    r",aye,sure(?: thing)?,al+ ?right,(?:good )?(?:copy|cpy|copied|copies)(?: that| all| direct)?"
    r",(?:rod?ger|rgr|rog)(?: that)?,(?:big )?10 ?4,(?:ten|10) ?(?:four|for),affirm(?:ative)?,qsl"
    r",got ?(?:it|cha),got (?:that|you|ya),(?:(?:i|ive|i have) )?(?:got|received|rec(?:v?d|ieved)"
    rf"|rcvd|copy) (?:it|{_MESSAGE}),(?:{_MESSAGE} )?(?:received|recieved|rec(?:v?d)|rcvd"
    r"|confirmed|accepted),understood,i (?:copy|understand|accept|confirm)"
    r",confirm(?:ing)?(?: receipt)?,accept(?:ing)?,noted,heard(?: that)?,sounds good,thumbsup"
    r",you bet,of course,absolutely,loud and clear,(?:no|not a) (?:problem|prob|probs|worries"
    r"|sweat),np,si(?: senora?)?,vale,dale,sale,listo,claro(?: que si)?,de acuerdo,esta bien"
    r",no hay problema,(?:mensaje )?recibido,entendido,enterad[oa],copiado,confirm(?:ado|o)"
    r",afirmativo,acepto"
)
THANKS = either(
    r"(?:many )?(?:thanks?|thank (?:you|u)|thankyou|thx|thanx|thnx|thks|tks|ty|tnx)"
    r"(?: (?:so|very) much| a lot| all)?,(?:much )?appreciated?(?: it)?,(?:muchas |mil )?gracias"
)
# These sound like a no, or like a hand-off, and are neither.
HARMLESS = either(
    r"(?:no|not a) (?:problem|prob|probs|worries|sweat|injuries|issues?),no hay problema"
    r",(?:no need|(?:you )?dont (?:need|have)) to (?:page|call|wake|text|bother|escalate|send"
    r"|keep|notify|contact|try|get|resend)(?: up)?(?: the| my)?(?: (?!but\b|im?\b)\w+)?(?: else"
    r"| up| again)?,(?:dont|do not) (?:bother )?(?:page|paging|call|calling|wake|waking|text"
    r"|bother|escalate)(?: up)?(?: the| my)?(?: (?!me\b|but\b|im?\b|this\b|again\b)\w+)?(?: else"
    r"| up)?,no need for (?:the |a )?\w+(?: else)?,no (?:backup|escalation|one else|help) "
    r"(?:is )?needed,(?:nobody|no one) else needs to (?:go|come(?: out| in)?|respond|be paged)"
    r",dont worry(?: about it)?,(?:you can )?(?:stop|cancel) (?:paging|escalating|the "
    r"(?:escalation|pages|backup)),let \w+ sleep,(?:not sure|unsure|dont know|no idea) (?:(?:on"
    r"|of|about) )?(?:my |an )?eta(?: yet)?,(?:not sure|dont know) how long(?: it will take"
    r"| itll take)?,no eta(?: yet)?,(?:wont|shouldnt|will not) (?:be|take) long"
    r",(?:im )?not (?:too |that )?far(?: away| out| off)?,cant (?:talk|text|call|type)"
    r"(?: right now| now)?,never mind the backup,(?:i )?dont mind,no llam[ae]n? a nadie(?: mas)?"
    r",no te preocupes,no se preocupe"
)
_SHOW_ME = "(?:you can )?(?:show|mark|put|have) (?:me|us)(?: down)?(?: as)?"
_MOVING = either(
    r"responding,resp,(?:en|in|on) ?(?:route|rout|rte?),omw,otw,(?:10 ?)?76,10 ?(?:17|23|51|97)"
    r",in root,making my way(?: (?:down|over|in|there))?,up and moving,turning around"
    r",on ?(?:my|the|our) ?way(?: in| over| there| out)?,rolling,coming,going,inbound,underway"
    rf",(?:heading|headed|headin|coming|driving|rolling|started|starting|moving) {_THAT_WAY}"
    r",(?:going|running) (?:right )?(?:in|there|over(?: there)?)"
    r",on (?:scene|site|location|the road),hitting the road,(?:(?:walking|heading|headed|running"
    r"|going) )?out the door,almost there,arrived,mobile,(?:north|south|east|west)bound"
    rf",(?:establishing|assuming|taking) command,pull(?:ing|ed) (?:in|up|out)(?: of {_HOME})?"
    rf",backing out(?: of {_HOME}| now),leaving(?: {_HOME})?,left(?: {_HOME}),just left"
    rf",(?:(?:getting|hopping|jumping) )?in {_CAR},starting {_CAR}"
    r",(?:out )?(?:with|at) (?:command|the (?:ic|scene|cp|command post|fire chief|chief)),im here"
)
_GOING = either(
    rf"(?:(?:{_SHOW_ME}|{_WILL} be) |{_I}){_MOVING},{_SHOW_ME} (?:on|for) {_IT},count me in"
    rf",{_WILL} (?:respond|go|come|roll|leave|(?:head|come|run|start) {_THAT_WAY}),{_ARRIVING}"
    r",(?:ya |yo )?(?:voy|vamos|salgo|saliendo|(?:estoy )?(?:manejando|yendo|llegando)|me dirijo)"
    r"(?: saliendo| llegando| manejando)?(?: de (?:la |mi )?casa)?(?: (?:para|pa|hacia) alla)?"
    r",(?:ya )?(?:estoy |estamos )?(?:en|de) (?:camino|ruta),respondiendo,(?:si )?puedo ir"
    r",(?:para |pa )?(?:ahi|alla) (?:voy|vamos),ya llegue,ya sali"
    r",(?:ya )?estoy en (?:el lugar|la escena|el sitio)"
)
_TAKEN = either(
    rf"(?:i )?{_ACK}(?: {_MESSAGE}| receipt)?,{_MESSAGE} {_ACK},wilco,will do,can do"
    rf",(?:its |thats )?mine,{_I}(?:(?:staying )?on(?: top of)?|(?:been )?working(?: on)?|handling"
    rf"|taking(?: care of)?|covering) {_IT},{_I}handling,(?:i|ive|i have|we|weve) (?:have"
    rf"|got) {_IT}(?: covered| handled| from here)?,got this,{_WILL} (?:take(?: care of)?|handle"
    rf"|get(?: on| right on)?|cover|grab|work|do|run|own|manage|stay (?:on|with)|deal with) {_IT}"
    r",thats me,have it,(?:assign|give) it to me,(?:yo )?respondo,(?:actually )?yes i can"
    rf",consider it handled,(?:you can )?stop paging,{_WILL} call (?:in|you from the (?:car|truck"
    r"|road)),(?:this one|this|that one|it) ?i?s mine,(?:i|ive) (?:have|got) (?:the duty|command)"
    rf",im your (?:guy|man),{_WILL} handle,leave it (?:to|with) me,consider it done"
    r",(?:have |has |we |just |will be )?aired(?: it)?,will air(?: it)?,(?:i )?approved?,go ahead"
    r",send it,(?:yo )?me (?:encargo|hago cargo|ocupo)(?: yo)?"
    r",(?:yo )?lo (?:tomo|tengo|atiendo|cubro)(?: yo)?,si puedo"
)
_WATCHING = either(
    rf"(?:{_WILL} (?:be |just |continue to |keep )?|{_I})(?:monit[eo]r(?:ing)?|watch(?:ing)?|track"
    r"(?:ing)?|listen(?:ing)?(?: in| to)?|following along|follow(?:ing)?(?= it| this| on| by| via"
    r"| the)|keep(?:ing)? (?:an eye|an ear|tabs)(?: on| out)?)(?: (?:it|this|that|things))?(?: "
    r"(?:on |by |via )?(?:the |my )?(?:radio|radar|situation|scanner|(?:channel|fireground|ops"
    r"|tac|fire)(?: \d+)?|weather|storm|incident|call|traffic|cad|conditions|river|phone"
    r"|portable)(?: traffic| channel)?)?(?: (?:for now|closely|remotely|only|at home|overnight"
    r"|for updates))*,(?:(?:ive|i have|i|have) )?(?:got )?(?:the |my )?(?:radio|scanner|portable)"
    r"(?: is|s)? on,(?:(?:estoy|quedo|estare) )?(?:al )?pendiente(?: (?:por|del|de la) radio)?"
    r",monitoreando,(?:lo )?voy a monitorear"
)
_COURTESY = either(
    rf"{THANKS}(?: for (?:the |your )?(?:page|heads up|info|update|call|notice|letting me know))?"
    rf",{_SOON},sir,maam,all set,in service,yall,fine,anyway,anyhow,period,boss,dispatch,central"
    r",control,county,hi,hey,hello,hola,(?:good )?morning,oh,u+m+,u+h+,and,so,but,then,pero"
    r",please,good buddy,very (?:good|well),great,good,bueno,page,code,sorry(?: for the delay)?"
    r",(?:i )?missed (?:it|that|(?:the|your) (?:first )?(?:call|page|one))"
    r",(?:i )?was (?:asleep|sleeping|driving|in the shower|in a meeting)"
    r",(?:i )?(?:just )?(?:saw|seeing) (?:this|it)(?: now)?,sent from my \w+(?: phone)?"
)
_GEAR = "(?:my |the |some )?" + either(
    "gear,keys,stuff,meters?,trailer,radio,boots,shoes,clothes,pants,bag,go bag,truck,things"
)
_READYING = r"(?:(?:im|just|let me|need to|gotta|i?ll) )*" + either(
    rf"(?:getting|get) (?:dressed|ready|changed|in {_CAR}),(?:gearing|suiting|loading) up,me visto"
    rf",(?:grabbing|getting|grab|get|loading(?: up)?|putting on|throwing on) {_GEAR}"
    rf",me estoy vistiendo,(?:putting|throwing|getting|pulling) {_GEAR} on"
)
_IDLE = either(
    r"(?:im |just )?(?:woke up|up|awake|getting up),10 8,oh no,ugh,yikes,lord,damn,dang,here we go"
    r",keep me (?:posted|updated|informed|advised|in the loop)"
)
_DETAILS = either(
    rf"{HARMLESS},eta (?:unknown|tbd|to follow),{_I}(?:out of|not in|not at|away from) the office"
    rf",{_I}(?:at home|at the office|in the eoc|close(?: by)?|nearby|driving),by phone,remotely,pov"
    r",depending on \w+,(?:if|weather|traffic) (?:permitting|traffic is \w+),direct,both"
    r",(?:im )?covering for \w+(?: tonight| today| this week)?,(?:im )?(?:on call|on duty)"
    r",code [123],(?:non )?emergent,lights and sirens,in my (?:pov|truck|car),(?:will |ill )?advise"
    r",(?:roads|traffic) (?:is|are) (?:bad|heavy|slow|slick|icy),(?:may|might) be (?:a few|slow)"
    rf"(?: minutes| mins?)?(?: late)?,{_WILL} (?:call|update|text|advise)(?: you)?(?: later| back"
    r"| from the (?:car|truck|road)| (?:on|upon) arrival| (?:when|once) (?:i get there|i arrive"
    r"|(?:im )?on scene|i know more))?,no more texts(?: needed)?,stop texting(?: me)?"
)
_UNIT = either(
    r"captain,capt,lt,unit,car,engine,medic,truck,squad,chief,battalion,rescue,ladder,hazmat"
    r",command,deputy,county"
)
_PUTS_OFF = any_of(r"^to,^for,when,once,until,back,off,away,first,still,busy,10 \d+,\d\d\d+,or")
# "Not driving there" is a no, and no mere obstacle.
_A_YES = any_of(f"{_GOING},{_TAKEN},{_WATCHING},{HEARD_WORDS},driving,eta,ack\\w*,take")
_BLANK = r"(?P<blank>[\w ]+?)"
_MY_VERBS = either(
    r"call,contact,notify,phone,text,email,alert,update,brief,open,activate,start,loop in,meet"
    r",bring,grab,get,pick up,send,stop (?:by|at),swing by,check (?:in )?with,touch base with"
    r",reach out to,get (?:with|a ?hold of|in touch with),coordinate with,talk to,follow up with"
    r",set up,let,make"
)
_MY_DOINGS = either(
    r"calling,contacting,notifying,opening,activating,starting,meeting,bringing,grabbing,getting"
    r",drafting,sending,updating,picking up,(?:stopping|swinging|running) (?:by|at)"
    r",reaching out to,on the phone with,talking (?:to|with),in (?:contact|touch) with,setting up"
    r",making,llamando a,llamo a"
)
_ORDERS = either(
    "have,tell,ask,let,send,text,email,notify,keep,get,call,advise,page,open,start,stage,hold,give"
    ",make sure,forward,alert,activate,set up,put,close,meet,request,contact,(?:i )?need,use,shut"
    ",tone out,evacuate,sound,mandame,enviame"
)
_ASKS = either(
    r"whats?,wheres?,which,whos?,how,is,are,any,anyone,(?:you )?(?:want|need) me to,do,does,has"
    r",have,did,can,could,should,cual,donde,hay"
)


def _is_work(words: str, context: Context) -> bool:
    """It is about the incident, and has at most a name or two that we do not know."""
    some = words.split()
    about_it = any(w in WORK or (w in context.message and w not in SMALL) for w in some)
    return about_it and len(_unknown(words, context)) <= 2 and not DOUBTS.search(words)


def _unknown(words: str, context: Context) -> list[str]:
    known = (SMALL, WORK, EVERYDAY, context.message, context.own)
    return [w for w in words.split() if not (w.isdigit() or any(w in one for one in known))]


def _is_remark(words: str, context: Context) -> bool:
    return not (_unknown(words, context) or DOUBTS.search(words) or _PUTS_OFF.search(words))


def _is_obstacle(words: str, context: Context) -> bool:
    unknown = [word for word in _unknown(words, context) if not DOUBTS.search(word)]
    doubt = CONDITIONS.search(words) or (DOUBTS.search(words) and _A_YES.search(words))
    return len(words.split()) > 1 and len(unknown) <= (len(words.split()) > 2) and not doubt


def _is_scene(words: str, context: Context) -> bool:
    """On the way "to Chicago" is not on the way."""
    named = set(words.split()) - {"the", "la", "el", "at", "on", "and", "i"}
    return bool(named) and named <= PLACES | context.message - SMALL and not DOUBTS.search(words)


def _is_in_message(words: str, context: Context) -> bool:
    return set(words.split()) <= context.message - SMALL


def _is_brief(words: str, context: Context) -> bool:
    return len(words.split()) <= 3 and not DOUBTS.search(words)


def _is_a_condition(words: str, context: Context) -> bool:
    return len(words.split()) <= 7 and not DOUBTS.search(words)


def _is_name(words: str, context: Context) -> bool:
    some = words.split()
    return len(some) <= 2 and some == _unknown(words, Context()) and not DOUBTS.search(words)


def _is_own_name(words: str, context: Context) -> bool:
    """Anyone else's is news of somebody else: "Dana responding"."""
    return set(words.split()) <= context.own - SMALL


def _is_call_sign(word: str, context: Context) -> bool:
    taken = word in SMALL or word in KEY_WORDS or word in EVERYDAY or DOUBTS.search(word)
    return len(word) == 1 or not taken


PHRASES = (
    Phrase(GOING, _GOING),
    Phrase(GOING, _READYING),
    Phrase(
        GOING, rf"(?:(?:my|with an?) )?eta (?:(?:is|of|in|de) )?(?:{LOOSE_DURATION}|{CLOCK_TIME})"
    ),
    Phrase(GOING, rf"{_ARRIVING} (?:(?:in|within|en) {LOOSE_DURATION}|{DURATION}|{CLOCK_TIME})"),
    Phrase(
        GOING,
        rf"(?:{_I}{LOOSE_DURATION} (?:out|away|eta)|estoy a {DURATION}|{_I}(?:about )?(?:[1-4]?\d"
        r"|two|three|a few|a couple) (?:miles?|blocks?|exits?) (?:out|away))",
    ),
    Phrase(
        GOING,
        rf"(?:there|{_WILL} be|(?:be )?at the \w+) (?:in )?{DURATION}|there in {LOOSE_DURATION}",
    ),
    Phrase(GOING, rf"(?:{_I}leaving|{_WILL} (?:leave|head out)|salgo) (?:in|en) {LOOSE_DURATION}"),
    Phrase(WATCHING, _WATCHING),
    Phrase(TAKEN, _TAKEN),
    Phrase(HEARD, rf"{HEARD_WORDS}|{_I}(?:aware|available|clear|direct)(?: of (?:it|this))?"),
    Phrase(COURTESY, _COURTESY),
    Phrase(
        NUMBER,
        rf"(?:this is |(?:dispatch|central) from )?(?:{_UNIT} )*\d{{1,8}}(?: here| to (?:central"
        r"|dispatch))?",
    ),
    Phrase(COURTESY, "(?:(?:deputy|duty|assistant|county) )?(?:ema?|director|officer|coordinator)"),
    Phrase(HEARD, rf"(?:copy|received|got|roger) (?:on )?(?:the )?{_BLANK}", _is_in_message),
    Phrase(TIME, rf"(?:(?:in|en) )?{DURATION}"),
    Phrase(
        GOING,
        rf"(?:gps|maps?|waze|google) (?:says|has me(?: there)?(?: in)?|shows) (?:{LOOSE_DURATION}"
        rf"|{CLOCK_TIME})",
    ),
    Phrase(DETAIL, "(?:by |at |about )?(?:a )?(?:quarter|half) (?:till?|to|past|after)(?: \\d+)?"),
    Phrase(COURTESY, _IDLE),
    Phrase(DETAIL, _DETAILS),
    Phrase(DETAIL, _BLANK, _is_in_message),
    Phrase(DETAIL, rf"(?:give me|in|within|en|dame) {LOOSE_DURATION}"),
    Phrase(COURTESY, rf"(?:this is|its|soy|habla) {_BLANK}", _is_own_name),
    Phrase(COURTESY, rf"(?:{_UNIT} )?{_BLANK}(?: here)?", _is_own_name),
    Phrase(COURTESY, rf"(?:chief|captain|capt|lt|sgt|deputy|director) {_BLANK}", _is_name),
    Phrase(NUMBER, r"(?P<blank>[a-z]{1,9})(?: ema?)? \d{1,4}", _is_call_sign),
    Phrase(
        GOING,
        rf"(?:{_I}(?:heading|headed|going|driving|reporting)(?: direct| straight| over| out)?"
        rf"|{_WILL} (?:head|go|report)|voy) (?:to|for|toward|towards|into|a|al|para) {_BLANK}",
        _is_scene,
    ),
    Phrase(GOING, rf"{_I}(?:heading|headed|going) (?:to|for) (?:it|you)"),
    Phrase(GOING, rf"{_I}leaving (?:the|my) {_BLANK}", _is_brief),
    Phrase(GOING, rf"{_WILL} be at {_BLANK}", _is_scene),
    Phrase(TAKEN, rf"(?:{_WILL} {_MY_VERBS}|{_I}{_MY_DOINGS}) {_BLANK}", _is_work),
    Phrase(DETAIL, rf"(?:to|at|for|on|a|al|para) {_BLANK}", _is_scene),
    Phrase(DETAIL, r"(?:to|on|for) (?:it|you|this)|on (?:the )?(?:interstate|highway)|w \d"),
    Phrase(DETAIL, rf"to {_MY_VERBS} {_BLANK}", _is_work),
    Phrase(DETAIL, rf"(?:from|frm|with|via|desde|con) {_BLANK}", _is_brief),
    Phrase(DETAIL, rf"(?:this is|soy) {_BLANK}", _is_name),
    Phrase(DETAIL, rf"{_BLANK} here", _is_name),
    Phrase(
        DETAIL,
        r"(?:(?:call|text|page|update|notify|wake)(?: me)?(?: back| again)?|let me know|lmk|advise"
        rf"|holler) (?:if|when|with|of|on) {_BLANK}",
        _is_a_condition,
    ),
    Phrase(
        DETAIL,
        rf"(?:{_WILL} )?(?:respond|go|come in|head in|step in|roll) (?:if|as) {_BLANK}",
        _is_a_condition,
    ),
    Phrase(QUESTION, rf"{_ASKS} {_BLANK}(?: \?)?", _is_work),
    Phrase(QUESTION, rf"{_BLANK} \?", _is_work, apart=True),
    Phrase(QUESTION, r"where (?:to|exactly|(?:do|should) (?:you (?:want|need) me|i go))(?: \?)?"),
    Phrase(ORDER, rf"{_ORDERS} {_BLANK}", _is_work),
    Phrase(REMARK, _BLANK, _is_remark, apart=True),
    Phrase(OBSTACLE, _BLANK, _is_obstacle, apart=True),
)
# The words whose slips are mended.
KEY_WORDS = word_set(
    """
    ack acknowledge acknowledged responding respond monitoring monitor route enroute copy roger
    received understood confirmed affirmative okay yes yeah yep got it on my the way omw leaving
    heading headed rolling coming now there that will handle take thanks thank you minutes min
    mins eta be in out scene house shortly getting dressed camino entendido recibido enterado
    copiado saliendo voy llego minutos gracias unavailable available sorry from truck car four
    instead make duty town
    """
)
PAGE_WORDS = any_of(f"{_ACK},aired,approved?")
# No resident answers a warning in these.
TRADE_WORDS = any_of(f"{_ACK},responding,en ?route,enrt,10 ?76,eta,monitor\\w*,scene,page")
