"""The phrases in which a resident says that they have the message, and need nothing."""

from notifications.replies.language import pleas
from notifications.replies.language.covering import Context, Phrase, cover
from notifications.replies.language.trade import SMALL
from notifications.replies.language.typos import meant_by
from notifications.replies.language.words import any_of, either, word_set
from notifications.replies.language.yeses import HEARD_WORDS, THANKS

_WELL, _COURTESY, _WHERE = "well", "courtesy", "where"
_FAMILY = either(
    r"(?:my |the |our |whole )*(?:family|wife|husband|kids|children|dogs?|cats?|pets|animals|mom"
    r"|dad)"
)
_WE = either(
    r"i,im,i m,ive,ill,we,were,we re,weve,well,every ?(?:one|body)s?,all(?: \w+)? of us,both of us"
    rf",all,{_FAMILY}(?: and (?:i|me|{_FAMILY}))?,me and {_FAMILY}"
)
_ARE = either(
    "am,are,r,is,have,has,will,be,all,both,already,just,now,here,safely,about to,going to"
)
_SUBJECT = rf"(?:{_WE} )?(?:{_ARE} )*"
_SAFE = either(
    r"safe(?: and sound)?,fine,ok(?:ay)?,good(?: to go)?,well,alright,all set,accounted for,out"
    r",gone,aware,ready(?: to go)?,doing (?:fine|ok|okay|well|good|so|that|it),complying,comply"
    r",unharmed,(?:leav(?:e|ing?)|left|go)(?: (?:the |our |my )?(?:house|home|area|town|premises"
    r"|property))?,evac(?:uat+(?:e|ed|ing)|d|ed)?,(?:head|heading|headed|getting|got|get|made it"
    r"|moving|pulling|clearing|rolling|driving) out,(?:heading|headed|going|driving) (?:north"
    r"|south|east|west|inland|(?:up|down) the \w+),outta here,(?:car|truck|van) is (?:loaded"
    r"|packed),on the (?:highway|interstate|freeway),saw it,made it,arrived"
    r",pack(?:ing|ed)(?: up)?(?: the (?:car|truck|van))?,load(?:ing|ed)(?: up)?(?: the (?:car"
    r"|truck|van))?,going,on (?:my|our|the) way(?: out)?,omw,on the road,en ?route"
    r",getting ready(?: to (?:go|leave))?,out of (?:town|state|there|harms way|danger|the (?:area"
    r"|zone|house|state|country|county)),(?:not|arent|am not) (?:at )?(?:home|there|in (?:town"
    r"|the area)),away,on vacation,at work,(?:in|at) (?:the|a) (?:\w+ )?(?:\w+ )?(?:shelter|hotel"
    r"|motel|school|church|center|armory|fairgrounds),(?:we are|were) (?:up |down "
    r"|over )?in (?!the|a |my|our|trouble|danger|here|bed|\w+ing)\w+(?: beach)?"
    r",sheltering(?: in place)?,taking (?:shelter|cover),(?:on|at|to) high(?:er)? ground"
    r",no ?(?:one|body)s? (?:is )?(?:at )?(?:home|hurt|injured|there)"
    r",(?:the |our )?house is empty,(?:dont|do not) need (?:any |a )?(?:help|assistance|ride"
    r"|anything),no (?:help|assistance|ride) (?:needed|required),no injuries,will do"
    r",have (?:a ride|a place to (?:go|stay)),got (?:the|your) (?:\w+ )?(?:message|alert|call"
    r"|warning)"
)
_SPANISH = either(
    r"(?:(?:ya|todos|nosotros|yo|estamos|estoy|esta|todo|mi familia) )*(?:bien|a salvo"
    r"|segur[oa]s?|salimos|sali|saliendo|(?:nos|me) (?:vamos|voy|fuimos|fui|estamos yendo)|evacua"
    r"(?:mos|ndo|d[oa]s?)|a?fuera(?: de (?:la )?(?:casa|ciudad|zona))?|en camino|vamos|voy"
    r"|llegamos|en (?:el|un) (?:refugio|albergue|hotel)),no (?:estamos|estoy|hay nadie) en "
    r"(?:la )?casa,no necesit\w+ (?:ayuda|nada)"
)
_THANKS_FOR = either(
    r"(?:the |your |all the |all your |ur )?(?:help|warning|alerts?|heads up|info\w*|updates?"
    r"|notice|notification|message|text|call|hard work|service)"
    r",(?:letting|warning|telling|alerting|keeping|helping|notifying) (?:us|me)(?: know| posted"
    r"| informed| safe| updated)?,all (?:that )?you do,everything,checking(?: in| on us| on me)?"
    r",(?:la |el |su )?(?:ayuda|aviso|informacion|alerta),avisar(?:nos|me)?,todo"
)
_POLITE = either(
    r"and,so,now,right now,already,too,here,today,hi,hello,hey,oh,wow,sir,maam,guys,firefighters"
    r",everyone,yall,you guys,great,please,y,ahora(?: mismo)?,ahorita,hola,bueno,shortly,soon"
    r",asap,right away,immediately,safely,(?:in )?(?:about )?(?:\d+|a few|five|ten|an|half an) "
    r"(?:min\w*|hours?)(?: ago)?,in \d+,earlier,this (?:morning|afternoon|evening|week\w*)"
    r",last night,yesterday,tonight,until \w+,for the \w+,dont worry(?: about us)?"
    r",keep (?:us|me) (?:posted|updated|informed),keep the updates coming"
    r",(?:stay|be) safe(?: out there| everyone)?,god bless(?: you)?(?: all)?,take care,good luck"
    r",(?:que )?dios l[oe]s bendiga,bendiciones,sent from my \w+"
)
_ONLY_HEARD = any_of(rf"{HEARD_WORDS},{THANKS}")
_ARRIVED = any_of(
    r"(?<!not )(?<!isnt )(?<!arent )(?<!to )(?<!be )(?<!get )(?<!feel )(?<!stay )(?:safe|sage"
    r"|all good),(?:we are|were|im|i am|everyones?|everybodys?)(?: is| all| both)? (?:fine"
    r"|out(?! of (?!t))|gone),(?<!not )(?:evacuated|got out|made it(?! as far| to the (?:car|door"
    r"|stairs|porch|roof|attic))),(?:we|i) (?:already )?left,came and got (?:me|us)"
    r",all (?:\w+ )?(?:ok|okay|fine|out),and (?:fine|ok|out),(?:were|we are|im) (?:good|clear|ok"
    r"|okay),(?:house|cabin|place|home) is (?:empty|vacant),no ?(?:one|body) (?:is )?left"
    r",checked in (?:with|at),(?:at|in) (?:the|a) (?:shelter|hotel|motel)"
    r",(?<!no )estamos (?:bien|a salvo),ya (?:salimos|evacuamos),all is well"
    r",every(?:one|body) (?:has )?left"
)
# Nobody is safe there, or it is not a place at all.
_NO_REFUGE = any_of(
    r"no,not,but,pero,if,stay,stay\w+ (?:here|home),wait\w*,die,hospital,er,bed,floor,tree,ground"
    r",rain,cold,trouble,danger,out,nothing,foot,get,find,look\w*,try\w*,check,when,after,once"
    r",(?:at |our )home,\w+ing,is,are,was,has,\w+nt"
)


def _is_refuge(words: str, context: Context) -> bool:
    unsafe = _NO_REFUGE.search(words) or pleas.is_sure_plea([words]) or pleas.names_a_danger(words)
    return len(words.split()) <= 5 and not unsafe


_KEY_WORDS = word_set(
    "safe leaving evacuating evacuated shelter way now thanks thank received okay"
)
_BLANK = r"(?P<blank>[\w ]+)"
_PHRASES = (
    Phrase(
        _WELL, rf"{HEARD_WORDS}|ack\w*|(?:{THANKS}|appreciate)(?: (?:for |por )?{_THANKS_FOR})?"
    ),
    Phrase(_WELL, rf"{_SUBJECT}{_SAFE}|{_SPANISH}"),
    Phrase(_COURTESY, _POLITE),
    Phrase(
        _WELL,
        rf"{_SUBJECT}(?:(?:head|heading|headed|going|driving|went) (?:to|for|north to|south to)"
        rf"|staying (?:with|at|in)) {_BLANK}",
        _is_refuge,
    ),
    Phrase(_WELL, rf"{_SUBJECT}at (?:my|our|a) (?P<blank>\w+s(?: house| place)?)", _is_refuge),
    Phrase(_WELL, rf"(?:ya )?(?:estamos|estoy) en (?:la )?casa de {_BLANK}", _is_refuge),
    Phrase(_WHERE, rf"(?:to|at|in|with|for|a|al|en|con|para) {_BLANK}", _is_refuge),
)


def _roles(clauses: list[str]) -> list[str]:
    return [part.role for part in cover(clauses, _PHRASES, Context()) or []]


def says_all_is_well(clauses: list[str]) -> bool:
    mended = [" ".join(_mended(word) for word in clause.split()) for clause in clauses]
    return _is_well(clauses) or (mended != clauses and _is_well(mended))


def _mended(word: str) -> str:
    short = len(word) < 3 or word in SMALL
    return word if short or pleas.names_a_danger(word) else [*meant_by(word, _KEY_WORDS), word][0]


def _is_well(clauses: list[str]) -> bool:
    parts = cover(clauses, _PHRASES, Context()) or []
    # "Ok, in the closet with the kids" says where they are, and not that they are safe.
    placed = any(part.role == _WHERE for part in parts)
    said = [part.words for part in parts if part.role == _WELL]
    return any(not (placed and _ONLY_HEARD.fullmatch(words)) for words in said)


def says_safe(clauses: list[str]) -> bool:
    """Somewhere in it they are out, and not merely leaving."""
    return any(_ARRIVED.search(c) and not pleas.is_question(c) for c in clauses)


def not_understood(clauses: list[str]) -> list[str]:
    return [clause for clause in clauses if set(_roles([clause])) <= {_WHERE}]
