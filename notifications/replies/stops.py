"""Hearing a stop in plain words, as patterns over `reading.words_of`.

A wrong one costs someone their next warning, so each must be a request, and about our texts:
"get me out" and "stop sending crews" are not.
"""

import re

from notifications.replies.vocabulary import either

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
        r",(?:i|we) (?:dont|do not|no longer) live,numero equivocado,(?:ya )?no vivo,me mude"
    )
)

# The words on which a carrier blocks our texts by itself.
KEYWORD = re.compile(r"stop|stopall|unsubscribe|cancel|end|quit|revoke|optout")
# These are a stop only when they are all that is said, but for a reason.
ALONE = re.compile(
    rf"(?:{_PLEASE} |quiero )*"
    + either(
        r"stop ?all,sto+p+(?: stop)*(?: it)?,cancel,end,quit,revoke,remove(?: me)?,take me off"
        r",no more,alto,parar?,paren?,cancelar,baja,(?:ya )?basta(?: ya)?,detener,(?:ya )?no mas"
    )
    + rf"(?: {_PLEASE})*"
)
# These are a stop in any clause of their own.
REQUEST = re.compile(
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
# A question is a request only if it opens as one.
ASKS = re.compile(rf"\b{_ASKING}\b")
