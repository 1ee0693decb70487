"""Hearing that someone needs help. A missed plea can cost a life, so any sign of one will do."""

import re

from notifications.replies.language.typos import meant_by
from notifications.replies.language.words import any_of, either

_CANNOT = either(
    r"cant,cannot,can t,can not,cnt,couldnt,unable to,not able to,wont"
    r",no way (?:to|of|i can|we can),too \\w+ to,(?:doesnt|dont|does not|do not|isnt|not)"
    r"(?: able to)?,trouble,hard to,refus\\w+ to"
)
_MOVE = either(
    r"get (?:out|up|down\w*|away|to|through|past|across|there|off|him|her|them|my|the|it|in),go\b"
    r",leav\w+,evacuat\w*,mov\w+,walk\w*,driv\w+,breath\w*,stand,lift,carry,swim,escape,start,open"
    r",wak\w+,answer\w*,respond\w*,make it,come (?:out|down),do (?:the )?stairs,budge,feel"
    r",(?:find|reach|locate) (?:my|our|him|her|them|the (?:kids|baby))"
)
_RIDE = either(
    r"cars?,vehicles?,rides?,transport\w*,gas,way (?:out|to),wheels,lift,truck,van,boat,bus"
)
# These are a plea from anyone, even from staff who write of their work.
_DISTRESS = any_of(
    r"help (?:me|us),(?:send|i need|we need) (?:help|an ambulance),sos,mayday"
    r",(?:im|am|were) (?:trapped|injured|hurt|pinned),i (?:crashed|wrecked),cant breathe,auxilio"
    r",socorro,ayud[ae]n?me"
)
# These are a plea even in a question, or beside a request to stop.
_SURE = any_of(
    rf"{_DISTRESS.pattern},h+[ea]+l+p+\w*(?<!helpful)(?<!helped),sos,mayday,911,9 1 1,rescue\w*"
    r",save (?:me|us|him|her|my),hurry,trapp?ed,stuck,stranded,pinned,cut off,blocked in"
    rf",locked in,surrounded,left behind,drowning,{_CANNOT} (?:\w+ly |even |seem to )?{_MOVE}"
    r",cant see(?! (?:the|a|any|it|your|this)\b),(?:no|without|(?:dont|doesnt|do not|does not) "
    rf"(?:have|own|got)|out of|need\w*) (?:(?:a|an|any|some|the|working) )*(?:{_RIDE}|oxygen|o 2"
    r"|insulin|ambulance|assistance),(?:send|need\w*|get|call) (?:an? |the )?(?:some ?(?:one"
    r"|body)|squad|van|ambulance|police|medics?|ems|boat|bus|fire\w*),(?:please|pls|plz) come"
    r",no (?:other )?way out,blocking (?:the|our|my) (?:drive\w*|door|way)"
    r",(?:come|pick|get|take|carry|drive|evacuate) (?:and |to )?(?:get )?(?:me|us|him|her)(?! "
    r"(?:off|from|out of (?:this|the|your) (?:list|system)|updates?|posted)\b)"
    r",(?:carried|carry|lift) (?:out|her|him|me|down),ride never,check on,welfare check"
    r",(?<!i )pick up my,bed ?(?:ridden|bound),(?:home|house) ?bound"
    r",know how to get (?:out|there|away),elevators? (?:is |are )?(?:out|down|broken?"
    r"|not working),(?:im|am|hes|shes|is) (?:in a (?:wheel|power) ?chair|on (?:oxygen"
    r"|a vent\w*))(?! accessible),estoy en silla,paraly\w+,bleeding"
    r",(?:coughing|spitting|throwing)(?: up)? blood,helicopter,unconscious,unresponsive"
    r",passed out,chest (?:pains?|hurts?|is tight),heart attack,seizure,in labor,water broke"
    r",dying,injured,(?:im|am|is|are|hes|shes|got) hurt,fell,fallen,(?:on|to) (?:the|our|my) roof"
    r",in (?:the|our|my) attic,(?:house|home|building|apartment|garage|roof|car|trailer) (?:is )?"
    r"(?:on fire|burning|flooding|filling|collaps\w+),water (?:is )?(?:rising|coming in\w*|up to"
    r"|in (?:the|my|our) (?:house|home|car|basement)),ayud\w+,auxilio,socorro,rescat\w+"
    r",atrapad\w+,atascad\w+,atorad\w+,varad\w+,ambulancia,(?:saque|recoja|lleve)n?(?:me|nos"
    r"|l[oa])(?! de (?:la|su|esta) lista),vengan,venir por,(?:manden|envien|mande) a alguien"
    r",no (?:se )?(?:pued\w+|podemos|logr\w+) (?:\w+ )?(?:salir|caminar|mover\w*|respirar"
    r"|bajar\w*|manejar|evacuar|ir\w*|levantar\w*|sacar\w*|pasar)"
    r",no (?:camina|respira|responde|despierta|manejo|contesta)"
    r",(?:no (?:tengo|tenemos|tiene|hay)|sin|necesit\w+) (?:\w+ )?(?:carro|coche|auto|transporte"
    r"|vehiculo|raite|ride|gasolina|oxigeno|salida|como),herid[oa]s?,se (?:cayo|desmayo),me cai"
    r",sangr\w+"
)
# These are a plea when they are stated, and may be only the subject of a question.
_SIGNS = any_of(
    r"cant,cannot,can t,can not,couldnt,unable,wont,need\w*,still,alone,by (?:my|him|her)self"
    r",urgent\w*,emergency,please come,without,missing,wheel ?chairs?,(?:power|electric) chair"
    r",scooter,walker,cane,crutches,oxygen,o 2,ventilator,vent,concentrator,dialysis,insulin"
    r",feeding tube,hospice,disab\w+,handicap\w*,blind,deaf,dementia,alzheimer\w*,autis\w+"
    r",elderly,frail,pregnant,contractions,newborn,infant,stroke,asthma,copd,diabet\w+,surgery"
    r",cast,hip,amputee,quad\w+,parapleg\w+,medic\w+,meds,inhaler,in bed"
    r",(?:im|am|is|hes|shes|are) (?:[6-9]\d|10\d),\d+ (?:years?|yrs?|months?) old,elevators?"
    r",stairs,dizzy,cough\w*,chok\w+,vomit\w*,throwing up,nause\w+,faint\w*,weak,sick,pain,hurts?"
    r",hurting,burn\w*,breath\w*,wheez\w+,headaches?,confused,numb,blue,blood,freezing,broke\w*"
    r",sprain\w*,jammed,ditch,stalled,flat,dead,died,battery,wreck\w*,crash\w*,roof,attic"
    r",basement,upstairs,inside,in there,(?:at|is|are|still) home,in the house,next door"
    r",(?:went|go|going|ran) back,(?:has|have|had|did)(?:nt| not) (?:left|leave|come|heard|seen"
    r"|made),not (?:leaving|going|ok|okay|safe|well|good|doing),staying (?:here|put|behind)"
    r",took the car,neighbou?rs?,no (?:pued\w+|podemos|tengo|tenemos|quiere|sale|ha salido"
    r"|estoy bien|estamos bien),necesit\w+,silla de ruedas,andador\w*,oxigeno,dialisis"
    r",discapaci\w+,cieg[oa],sord[oa],ancian\w+,embarazada,enferm\w+,encamad\w+,en cama,sol[oa]s?"
    r",todavia,sigue\w*,adentro,dentro,vecin\w+,techo,maread\w+,dolor,duele,respir\w+,miedo"
    r",urgente,emergencia,bloquead\w+,elevador,ascensor,no (?:arranca|prende|sirve|funciona)"
    r",\d+ anos"
)
# From someone who is safe, these are only what they got away from.
_HAZARDS = any_of(
    r"smok\w+,fumes,flames?,fire,embers,gas,smell\w*,water,flood\w*,mud\w*,collaps\w+,debris,wires"
    r",(?:trees?|lines?|pole|bridge|road|power) (?:is |are |came |went )?(?:down|out|gone|across)"
    r",washed,blocked,blocking,impassable,no ?(?:one|body|where|way),lost,scared,afraid,terrified"
    r",humo,fuego,llamas,agua,inund\w+"
)
# From someone who is safe, these tell of someone who is not.
_LEFT_BEHIND = any_of(
    r"but(?! (?:we|i|im|were|all|every\w+|got|made|safe)\b),pero,except,stayed,staying,behind"
    r",wouldnt,refus\w+,(?:did|is|are|has|have|was|does)(?:nt| not),never (?:came|made|left|got)"
    r",forgot,left (?:my|our|her|his),se quedo,no (?:quiso|pudo|salio),falta\w*"
)
# Talk of our messages, or of us, from someone in no trouble of their own.
_ABOUT_US = any_of(
    r"texts?,texting,messages?,alerts?,notifications?,spam,scam,list,number,signed up,woke me,stop"
    r",wrong,moved,live (?:there|here) any ?more,taxes,tax,ridiculous,idiots?,stupid,fake,hoax,test"
    r",bless\w*,pray\w*,thank\w*,volunteer,donate,mensajes?,numero,lista,gracias"
)
# These have the words of a plea, and are the opposite.
_NO_NEED = any_of(
    r"(?:thanks?|thank you|thx|ty|appreciate|grateful)(?: \w+)?(?: \w+)? (?:the|your|all the|ur"
    r"|for) help\w*(?: us| me)?,(?:i |we )?(?:dont|do not|wont|no longer) need (?:any |a "
    r"|your )?\w+,no (?:help|assistance|ride) (?:is )?(?:needed|necessary|required)"
    r",no need(?! to (?:send|check|come)),(?:no ?(?:one|body)|none of us) (?:is |was |got )?"
    r"(?:hurt|injured|home|inside|there|left behind),not (?:hurt|injured|at home)"
    r",(?:can|how can|may|could) (?:i|we) help,gracias por (?:la|su) ayuda,(?:a|big|great) help"
    r",(?:who needs|shelter needs?) help,no se preocupen,not in danger"
    r",(?:wasnt|werent) (?:trapped|stuck),need the (?:\w+ )?(?:list|map|link)"
    r",(?:to|want to|like to|go) help(?! (?:me|us|him|her|my|get)\b)"
    r",(?:was|were) (?:stuck|trapped),(?:dont|do not|no need to) (?:send|check on|come get"
    r"|come for|worry about) \w+,rescue (?:squad |crew |team )?(?:already )?(?:got|came|picked)"
    r",need (?:the |an? |more |to know )(?:address|info\w*|directions|update|list|map|number"
    r"|details),no necesit\w+ (?:ayuda|nada),cant thank \w+ enough"
)
_ASKS = re.compile(
    r"\?$|^(?:(?:ok|okay|k|yes|yeah|yep|so|and|but|thanks|thank you|hi|hello|hey|al+ ?right|got it"
    r"|thumbsup|received|sounds good|kk|leaving(?: now)?|will do|sorry|um|wait|also|si|y|pero"
    r"|gracias|lo|me|nos) )*"
    + either(
        r"wich,es \w+,(?:please )?advise,looking for (?:somewhere|a place)"
        r",wh(?:at|ere|en|ich|o|y)s?,wher,wear,wh?[ae]t,wen,hows?,(?:is|are|was|will(?! do| be"
        r"| go| leave)|does|did|has) (?!not\b|in\b|on\b|\w+ing\b)\w+"
        r",(?:do|can|could|should|shall|may|must|am|would|have) (?:i|we|you|u|my|the|they|it|pets"
        r"|people),any (?:word|news|update|idea|info)\w*,(?:a |para |hasta |por |en )?(?:donde"
        r"|adonde|cuando|cual|cuanto),(?:que|como) \w+,(?:puedo|podemos|pueden|debo|debemos"
        r"|tenemos que|hay|se puede)"
    )
    + r"\b|\b(?:wondering|(?:want|need|like) to know|^directions|how long|which way|cant tell"
    r"|(?:let|tell) (?:me|us)(?: know)? (?:if|wh\w+|how)|(?:dont know|do not know|not sure|idk"
    r"|unsure) (?:wh\w+|if|how)|need (?:the |an? )?(?:address|directions|info\w*)|(?:where|what"
    r"|when|which \w+|how \w+) (?:is|are|do|does|can|should|will)|curious|just asking|find out|"
    r"(?:do|can|should|am) (?:i|we)|more (?:info\w*|details))\b"
)
# A question that runs on into a statement, with no mark between them.
_OWN_NEED = any_of(
    r"(?:im|i am|hes|shes|he is|she is|my \w+ is|we are|were) (?:in a wheel ?chair|on (?:oxygen"
    r"|a vent\w*|dialysis)|disabled|blind|(?:\w+ and )?alone|[7-9]\d)"
    r",(?:i|we|he|she) (?:cant|cannot)(?! tell),(?:i|we|he|she) needs? (?!to know|to (?:leave|go"
    r"|evacuate|bring)|the address|directions|info)"
)
_KEY_WORDS = (
    *("help", "trapped", "stuck", "stranded", "rescue", "wheelchair", "oxygen", "breathe"),
    *("ambulance", "bedridden", "bleeding", "ayuda", "cant", "need", "evacuate"),
)


def is_question(clause: str) -> bool:
    return bool(_ASKS.search(clause))


def _mended(clause: str) -> str:
    clause = _NO_NEED.sub("ok", clause)
    return " ".join([*meant_by(w, _KEY_WORDS), w][0] if w[1:] else w for w in clause.split())


def is_distress(clauses: list[str]) -> bool:
    return any(map(_DISTRESS.search, clauses))


def is_sure_plea(clauses: list[str]) -> bool:
    return any(_SURE.search(_NO_NEED.sub("ok", c)) or _SURE.search(_mended(c)) for c in clauses)


def names_a_danger(words: str) -> bool:
    return bool(_SIGNS.search(words) or _HAZARDS.search(words))


def may_be_plea(unread: list[str], is_safe: bool) -> bool:
    """`unread` are the clauses that are not understood to say that all is well.

    No list has every way of being in danger, so words that are not something else are a plea.
    """
    stated = [_NO_NEED.sub("ok", clause) for clause in unread if not is_question(clause)]
    words = " ".join(stated)
    signs = _SIGNS.search(words) or (_LEFT_BEHIND if is_safe else _HAZARDS).search(words)
    if signs or any(map(_OWN_NEED.search, unread)):
        return True
    # Beside a question, "my mother lives there" only explains it.
    explained = is_safe or len(stated) < len(unread) or _ABOUT_US.search(words)
    # One word in an alphabet that we cannot read may be "help".
    return not explained and (len(words.split()) >= 3 or not words.isascii())
