"""Hearing a stop in plain words.

A wrong one costs someone their next warning, so each must be a request, and about our texts:
"get me out" and "stop sending crews" are not.
"""

import re

from notifications.replies.language.words import either

_PLEASE = either("please,pls,plz,por favor,favor de,porfa,thanks,thank you,gracias,just,now")
_ASKING = either("(?:can|could|will|would) you,puede[ns]?,podria[ns]?")
_OPENING = either(
    rf"{_PLEASE},{_ASKING},i (?:want|would like|need|wish)(?: you)? to,id like to,quiero,quisiera"
    r",deseo,and,so,ok,hi,hello,hola,ya"
)
_TEXTS = either(
    r"texts?,txts?,texting,text (?:messages|alerts),messages,msgs?,messaging,sms,alerts"
    r",notifications?,subscription,spam\w*,mensajes?,textos?,alertas,avisos,notificaciones"
    r",sub?scripcion"
)
_WHICH = either(
    r"all,the,these,those,this,your,my,any,more,anymore,further,of,with,damn,stupid,\w+ing,me"
    r",weather,emergency,county,city,automated,to,get,receive,recibir,mas,los,las,estos,estas,sus"
    r",tus,mi,la,de,todos,todas"
)
_OUR_TEXTS = rf"(?:{_WHICH} )*{_TEXTS}"
_THESE = rf"(?:{_OUR_TEXTS}|(?:me )?(?:these|those)(?: anymore)?)"
_NUMBER = either("(?:my|this) (?:phone )?(?:number|phone|name),mi numero")
_ME = rf"(?:me|us|{_NUMBER})"
_OUR_LIST = rf"(?:from|off|de) (?:\w+ )?(?:\w+ )?(?:\w+ )?(?:{_TEXTS}|lists?|lista|system|service)"
_TO_TEXT = either("text,message,contact,texting,txting,messaging,contacting,bothering,spamming")
_OR_CALL = r"(?:(?:and|or) call(?:ing)?|call(?:ing)? (?:and|or))"
_SPANISH_VERB = either("envi,mand,escrib,texte,contact,molest")
_REMOVE_ME = r"(?:quit|saqu|sac|borr|elimin)[ae][nr]?"
# Why someone wants no more. It settles what a bare "stop" among other words is about.
REASON = re.compile(
    either(
        r"wrong (?:number|person),(?:i|we|ive|weve) (?:have )?moved,not interested"
        r",never signed up,didnt sign up,sold (?:that|the|our|my) (?:house|home|place)"
        r",moved (?:away|to|out),(?:i|we) relocated,dont own (?:\w+ )?\w+(?: now| any ?more)?"
        r"(?: so)?,this is spam,passed(?: away)?,deceased,(?:i|we) (?:dont|do not|no longer) live"
        r",numero equivocado,(?:ya )?no vivo,me mude"
    )
)

# The words on which a carrier blocks our texts by itself.
KEYWORD = re.compile(r"stop|stopall|unsubscribe|cancel|end|quit|revoke|optout")
# These are a stop only when they are all that is said, but for a reason.
_ALONE = re.compile(
    rf"(?:{_PLEASE} |quiero )*"
    + either(
        r"stop ?all,sto+p+(?: stop)*(?: it)?,cancel,end,quit,revoke"
        r",(?:remo+ve|delete)(?: me| us| my info\w*)?,cease,(?:you can )?take (?:me|us|(?:his|her"
        r"|my|this) number) off,stpo,sotp,stoo,srop,stip,stp,no more,alto,parar?,paren?,cancelar"
        r",baja,(?:ya )?basta(?: ya)?,detener,(?:ya )?no mas"
    )
    + rf"(?: {_PLEASE})*"
)
# These are a stop in any clause of their own.
_REQUEST = re.compile(
    rf"(?:{_OPENING} )*"
    + either(
        rf"(?:stop|quit|cancel|end|discontinue|turn off|disable|no more|enough) {_OUR_TEXTS}"
        rf",(?:stop|quit|dont|do not|never) (?:{_OR_CALL} )?{_TO_TEXT}(?: {_OR_CALL})?(?: {_ME})?"
        rf",(?:stop sending|quit sending|dont send|do not send)(?: {_THESE}),(?:stop|quit) sending"
        rf",(?:i )?(?:dont|do not|no longer) (?:want|wish) {_THESE},unsub\w*(?: {_ME})?"
        rf",opt(?:ing)? ?(?:me )?out,(?:i )?(?:revoke|withdraw) (?:my )?consent,leave me alone"
        rf",(?:remove|delete|lose) {_NUMBER},take {_NUMBER} off"
        rf",(?:(?:remove|delete|take) {_ME}|be (?:removed|taken)) {_OUR_LIST}"
        rf",(?:parar?|paren?|detener|detengan?|cancel(?:ar|en?)|no mas|basta de) {_OUR_TEXTS}"
        rf",(?:dej[ae]n?|dejar|paren?) de {_SPANISH_VERB}[ai]r(?:me)?(?: {_OUR_TEXTS})?"
        rf",no (?:me )?(?:(?:envi|mand|texte|contact|molest)e|escriba)[ns]?(?: {_OUR_TEXTS})?"
        rf",no (?:quiero|deseo) {_OUR_TEXTS},(?:dar|darme|denme|deme|dame|me doy) de baja"
        rf",desub?scrib\w+,{_REMOVE_ME} mi numero,{_REMOVE_ME}me {_OUR_LIST}"
    )
    + rf"(?: (?:{_PLEASE}|{_ME}|{_WHICH}|{_TEXTS}|{_OUR_LIST}|again|ever|immediately|ya|a))*"
)
_THEM = rf"(?:{_OUR_TEXTS}|these|those|them)"
_WHOSE = either(
    "me,us,him,her,(?:my|this|our|his|her|that) (?:phone |cell )?(?:number|phone|name|cell)"
)
# These name our texts or our list, so they are a stop among any other words.
_ANYWHERE = re.compile(
    r"\b"
    + either(
        rf"(?:take|get|remove|drop|delete|cross|leave) {_WHOSE} (?:off?|from|out of)(?: of)? "
        rf"(?:\w+ )?(?:\w+ )?(?:\w+ )?(?:{_TEXTS}|lists?|system|service|database|program|thing"
        r"|these|rolls|this$),be (?:dropped|removed|deleted|taken) (?:off|from) (?:\w+ )?"
        rf"(?:\w+ )?(?:{_TEXTS}|lists?),(?:sto[po]|quit|discontinue|end|cancel|disable|turn off"
        rf"|shut off|cease) (?:sending (?:me |us )?(?:{_THEM}|this)|{_OUR_TEXTS}"
        rf"|{_TO_TEXT} {_WHOSE}|blowing up),discontinue {_THEM},(?:turn|shut) {_THEM} off"
        rf",(?:not interested in|rather not get|enough with) {_THEM}"
        rf",(?:make|want|need) (?:{_OUR_TEXTS}|these) (?:to )?(?:stop|end),knock it off"
        r",do not call list,un ?(?:enroll?|s[ui]b?s?cribe|register),opt (?:me |us )?out"
        r",(?:remove|delete|lose|erase) (?:my|this|our|his|her) (?:phone )?number"
        rf",(?:dont|do not) (?:send|text) (?:me|us) (?:any ?more|again|{_THEM})"
        r",(?:dont|do not|no longer) (?:want|need|wish)(?: to (?:get|receive))? (?:any more of )?"
        rf"(?:(?:these|your|any more) {_TEXTS}|these|{_OUR_TEXTS} any ?more)"
        rf",{_REMOVE_ME} (?:mi|este) numero,{_REMOVE_ME}me {_OUR_LIST}"
        r",(?:darme|denme|deme) de baja,no (?:me )?(?:envie|mande)[ns]? mas"
        rf",dejen? de {_SPANISH_VERB}[ai]r\w*"
    )
    + r"\b"
)
# "Don't remove me", "why did you stop the alerts" and "I tried to unsubscribe by mistake".
_NOT_ASKED = re.compile(
    r"\b(?:dont|not|never|didnt|did|why|if|when|until|before|after|reply|no|cant)\b(?: \w+){0,3} $"
)
# A question is a request only if it opens as one.
_ASKS = re.compile(rf"\b(?:{_ASKING}|how (?:do|can) i)\b")
_LONGEST = 120


def beside_a_stop(clauses: list[str], seems_automatic: bool) -> list[str] | None:
    """The other clauses of a reply that asks us to stop, or None if it does not."""
    words = " ".join(clauses)
    has_reason = REASON.search(words)
    # An automatic reply may end with such words, but does not open with them.
    for place, clause in enumerate(clauses[:1] if seems_automatic else clauses):
        found = _ANYWHERE.search(clause[: 3 * _LONGEST])
        before = clause[: found.start()] if found else ""
        asks = not clause.endswith("?") or _ASKS.search(clause)
        if found and asks and not _NOT_ASKED.search(REASON.sub("", before)):
            rest = [*clauses[:place], before, clause[found.end() :], *clauses[place + 1 :]]
            return [one.strip() for one in rest if one.strip(" ?")]
        if len(clause) > _LONGEST or not asks:
            continue
        for part in (part.strip(" ?") for part in REASON.split(clause)):
            if _REQUEST.fullmatch(part) or (has_reason and _ALONE.fullmatch(part)):
                return clauses[:place] + clauses[place + 1 :]
    return [] if _ALONE.fullmatch(words) else None
