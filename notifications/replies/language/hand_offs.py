"""Hearing that someone will not take a page: a no, an absence, a name, a wrong number."""

import re

from notifications.replies.language.trade import DOUBTS, EVERYDAY, SMALL, WORK
from notifications.replies.language.words import any_of, either, word_set
from notifications.replies.language.yeses import HARMLESS, KEY_WORDS

_SORRY = either(r"sorry,im,i,am,ok,okay,but,yeah,thanks,thank you,sir,maam,lo siento,page,\d+")
_NO = either(
    r"no+,n,nope,nah,naw,neg(?:ative|ativo)?,nack,nak,(?:ill |i have to |gotta )?pass,cant,cannot"
    r",unable,declin\w+,den(?:y|ied),refused?,reject(?:ed)?,disapproved?,rechazo,thumbsdown"
    r",(?:do not|dont|not) approved?,(?:do not|dont) send(?: it)?"
)
PLAIN_NO = re.compile(rf"(?:{_SORRY} )*{_NO}(?: {_NO})?(?: {_SORRY})*")
_CANNOT = either(
    "cant,cannot,can t,can not,cnt,wont,will not,unable to,(?:not|wont be|wouldnt be) able to"
    ",not (?:going to|gonna),no way i can,in no (?:shape|condition) to,shouldnt,too far to"
)
_WHEN = either(r"today,tonight,right now,now,\w+day,(?:this|the|all) \w+,until,till?,through,thru")
_STAND_IN = either(
    r"back ?up,director,duty officer,on call,secondary,alternate,second(?: call| on call)?,relief"
    r",replacement,next (?:person|one|guy|name|in line|up|on),(?:some|any) ?(?:one|body) else"
    r",whoever,somebody$,someone$"
)
_SEND = either(
    r"call,page,try,text,get,ask,send,contact,use,wake(?: up)?,ring,reach(?: out to)?"
    r",tone(?: out)?,hit(?: up)?,holler at,find,route to,(?:check|get) with"
    r",(?:go|send|move on|skip|escalate|bump it) to,(?:give|send|pass|forward|route|kick|roll"
    r"|bump) (?:it|this|that|this one)(?: on| over)? to,llam[ae]n? a,llam(?:a|en)le a"
    r",habl[ae]n? con,avis[ae]n? a"
)
_ABSENT = either(
    rf"(?<!and )(?:im|am|i m) (?:off|away|out|gone)(?:$| {_WHEN}| sick| on| with| for| of pocket)"
    rf",off (?:duty|call|shift|work|the (?:clock|rotation|schedule)|{_WHEN})"
    r",(?:day|night|week) off,out of (?:town|service|state|range|(?:the )?(?:state|country|county"
    r"|area|district|region)),on (?:vacation|vacay|(?:\w+ )?leave|pto|fmla|holiday|deployment|a "
    r"(?:plane|flight|cruise|trip)),(?:on|at|to|with|working) (?:another|a different) \w+,tied up"
    r",busy,swamped,10 ?[67],sick,in bed with,in labor,(?:having|just had|recovering from) "
    r"(?:\w+ )?surgery,vacation,(?:states?|time zones?) away,(?:have|got|with) (?:the flu|covid"
    r"|a fever),(?:im|am) (?:in|at) (?:the (?:hospital|er)|surgery|court|a (?:wedding|funeral"
    r"|conference)),overseas,offshore,abroad,boarding,been drinking"
    r",had (?:a few|a couple|some|too much|\w+ (?:beers|drinks)),drunk,too far"
    r",(?:[3-9]|\d\d|three|four|five|six|several) (?:hours|hrs) (?:away|out)"
    r",(?:im|am|were) (?:in|at) \w+(?: \w+)? (?:until|till?|through|thru|(?:this|all"
    r"|for the) week\w*),(?:estoy|ando) en \w+ hasta,al siguiente,(?:de|en) vacaciones"
    r",fuera de (?:la ciudad|servicio|turno|el estado),estoy (?:enferm|ocupad)[oa]"
)
_NOT_THEIRS = either(
    r"(?:not|no longer|isnt|aint) (?:the )?(?:one )?(?:on ?call|on duty|duty|primary|working"
    r"|in town),(?:not|isnt) (?:mine|me|my (?:week\w*|night|day|turn|shift|call|rotation|area"
    r"|county)),my (?:week\w*|shift|turn|rotation) (?:was|is next|isnt|ended|starts|doesnt)"
    r",took (?:over )?my (?:week\w*|shift|call|night),swapped,traded"
    r",switched (?:with|weeks?|weekends?|shifts?),(?:shift|on call) (?:ended|is over|was over)"
    r",(?:went|came|got|rotated) off(?! the),my last day,handed (?:off|over|the)"
    r",(?:and|with) me switched,retired,resigned,quit (?:last|in|that|the)"
    r",(?:dont|do not|no longer|havent|doesnt) work(?:s|ed)? (?:for|at|there|here|with|in)"
    r",no longer (?:with|employed|the|in|at),left (?:the |that )?(?:county|agency|department|job"
    r"|ema?),nothing to do with,check (?:your|the) number,keep getting these"
    r",im not an? (?:fire\w+|responder),wrong (?:number|person|guy|num)"
    r",(?:isnt|not|no longer) (?:\w+ )?\w+ (?:phone|number|cell)"
    r",(?:just got|have had|new owner of) this (?:number|phone),\d+ (?:year|yr)s? old"
    r",\d+ th grade,(?:theres|there is|aint) no \w+ (?:at this|here)"
    r",had this (?:number|phone) before,no ?(?:one|body) (?:here )?(?:by|with) that name"
    r",numero (?:equivocado|incorrecto),se equivoc\w+,no (?:estoy de (?:guardia|turno)|me toca"
    r"|trabajo),le toca a"
)
_ANOTHER = either(
    rf"instead,{_SEND} (?:the |my |a |your |our )?{_STAND_IN},(?:some ?one|somebody) else"
    r",down the (?:list|roster),(?:thats|its) a no,next (?:person|in line|on the list),escalate"
    r",skip me,count me out,pass (?:it|this) on$,(?:should|needs to|has to|must) (?:go"
    r"|have gone) to,have to pass,a alguien mas,a otr[oa],(?:take me off|remove me from) "
    r"(?:the )?(?:on )?(?:call|schedule|rotation)"
)
_SURE = any_of(
    rf"{_CANNOT} (?:respond|go|come|make|take|do|get (?:there|away|out|in|free)|cover|leave|be"
    rf"|help|drive|attend|handle|work|break|swing|im|{_WHEN}),{_CANNOT}$,so no$,reassign\w*"
    r",defer to,cancel that,i mean no,wish i could,(?:was|wasnt|not) meant for,all yours"
    r",(?<!can )(?<!if )you (?:take|handle) (?:it|this),keep (?:paging|trying),sitting this"
    r",staying home,without me,show me (?:off|out),needs? coverage,pass it along"
    r",forward (?:it |this )?to,and i switched,took my on call,(?:a )?new number,pto,say no"
    r",must decline,sit this (?:one )?out,hand it off,passing (?:it )?to,not allowed"
    r",not going anywhere,no way to get,snowed in,next up,best bet,need the (?:backup|alternate)"
    r",oos,misdial\w*,isnt for me,no soy,no me dejan,furlough\w*,bereavement,light duty"
    r",transferred,new phone,unavailable,unable$,would love to but"
    r",no (?:crew|one|units?) available,no can do,no go,negative"
    r",not (?:available|avail|responding|coming|going$|able$|taking|happening|tonight|today"
    r"|this time),no longer (?:responding|available|able|en route),un ?ack\w*,no \d{4}\d*"
    r",\d{4} no$,(?:undo|cancel|disregard|ignore) (?:my |that )?(?:ack|response|last)"
    rf",no (?:puedo|podre|voy|estoy disponible|alcanzo),no disponible,{_ABSENT},{_NOT_THEIRS}"
    rf",{_ANOTHER}"
)
# These hand it on if the blank is a name. Beside a firm yes they may only ask for more hands.
_BY_NAME = [
    re.compile(pattern)
    for pattern in (
        r"(?:^|\b(?:please|pls|mejor|kindly|yall|better|just|so|but|and|you|can|should|need to"
        rf"|have to|ok|okay|copy) ){_SEND} (?:the |my |unit |car )?(\w+)",
        r"(?<!will )(?<!ill )(?<!to )(?<!on )(?<!the )(?<!a )(?<!this )\b(?:call|page"
        r"|holler at) (\w+)$",
        r"\b(?:this isnt|this is not|no(?= \w+ here)) (\w+)",
        r"\b(\w+s) turn\b",
        r"\b(?:have to be|better off with) (\w+)",
        r"\b([a-z]{3,}) (?:has|(?:has )?got|took|is taking|is handling) (?:it|this|that|the "
        r"(?:phone|pager|duty|call|on call|week\w*)|duty|call)\b",
        r"\b(\w+) (?:is |s )?(?:on ?call|on duty|covering|acting|(?:up|on) (?:this|tonight|today)"
        r"|primary)\b",
        r"\b(\w+) (?:(?:will )?needs? to|will have to|ll have to|has to|should|can|will"
        r"|is going to|must|gonna) (?:take|cover|handle|get|go|respond|do)\b",
        r"\b(?:have|let|tell|ask) (\w+) (?:to )?(?:take|cover|handle|get|go|respond|have)\b",
        r"\b(\w+) (?:is |s )?(?:who|the one|the person) (?:you|u|to)\b",
        r"\b(?:its|thats|this is|this ones) (\w+s)(?: (?:now|week\w*|turn|night|shift|call"
        r"|tonight)|$)",
    )
]
_NOT_NAMES = (SMALL | WORK | EVERYDAY | KEY_WORDS) - {"chief"} | word_set(
    """
    id ive youll theyll nobody someone somebody anybody thanks yes ok okay copy not whoever again
    later dressed changed moving only said probably definitely yeah yep and but so sure def kids
    sitter gear boots truck otw omw
    """
)
_HEDGED = any_of(
    r"if,unless,whether,maybe,might,may,probably,think(?! (?:you|u) (?:have|got) the wrong)"
    r",thought,not sure,unsure,checking,let me,whos?,yet,for (?:a|another|the next) \w+ (?:min\w*"
    r"|sec\w*),too$,also,as well,si no,tal vez,creo"
)
_REQUEST = re.compile(r"(?:\w+ )?(?:can|could|would|will) (?:you|u|someone|somebody)\b")
_HARMLESS = re.compile(rf"\b{HARMLESS}\b")


def _stated(clauses: list[str]) -> list[str]:
    """Neither "should I call Dana?" nor "if I can't go" hands anything on."""
    said = (_HARMLESS.sub("ok", c) for c in clauses if not c.endswith("?") or _REQUEST.match(c))
    return [clause.removesuffix(" ?") for clause in said if not _HEDGED.search(clause)]


def refuses(clauses: list[str]) -> bool:
    return any(_SURE.search(one) or PLAIN_NO.fullmatch(one) for one in _stated(clauses))


def names_another(clauses: list[str], own: frozenset[str]) -> bool:
    # "1202 will take it" and "ACK 4821 will do" are the sender's own.
    first = [re.sub(r"^(?:[a-z]{1,2} |ema )?(?<!ok )\d+ ", "i ", one) for one in clauses[:1]]
    said = [re.sub(r"\back \d+", "i", one) for one in _stated([*first, *clauses[1:]])]
    found = (name for c in said for one in _BY_NAME for name in one.findall(c))
    return any(not (name in _NOT_NAMES or name in own or DOUBTS.search(name)) for name in found)
