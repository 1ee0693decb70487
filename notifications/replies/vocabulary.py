"""The words of replies, as patterns over `reading.words_of`: lower case, without punctuation."""

import re


def either(words: str) -> str:
    return f"(?:{'|'.join(words.split(','))})"


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b{either(words)}\b")


THUMBS_UP, THUMBS_DOWN = "👍👌✅✔☑🆗🫡❤", "👎❌🚫⛔"

AUTOMATIC = _any_of(
    r"auto ?(?:matic|mated)? ?(?:reply|response|message|text)\w*,do not disturb,focus turned on"
    r",not receiving notifications,out of (?:the )?office,sent from my car,cant (?:talk|text)"
    r",(?:ill|will) (?:see your message|get back to you|call you (?:later|back)|reply|text you)"
    r",respond (?:later|when|as soon|once|shortly|during|to your),call (?:me|you) later"
    r",in a meeting,driving (?:mode|right now)"
    r",is a landline,not in service,unable to (?:receive|deliver),message blocking,free msg"
    r",unmonitored,not monitored,rates may apply,reply stop,business hours"
    r",your (?:message|text) (?:has been|was) received"
    r",(?:thanks|thank you) for (?:contacting|texting|reaching|your (?:message|text))"
    r",estoy conduciendo,respuesta automatica"
)
# No phone opens with these by itself, so what follows is a person's own.
DELIBERATE = re.compile(r"(?:ack|omw|otw|en ?route|responding|on my way|10 ?4)\b")
# These sound negative and are not.
HARMLESS = _any_of(r"no (?:problem|prob|probs|worries|sweat|hay problema),not a problem")
NEGATIVE = _any_of(
    r"no+,n,nope,nah,naw,not,never,negative,neg,nack,nak,cannot,cnt,\w+n t,un ?ack\w*"
    r",(?:ca|wo|do|did|does|could|would|should|is|was|are|were|ai|have|has)nt,unlikely,doubt\w*"
    r",unable,unavailable,declin\w+,den(?:y|ied),refuse\w*,reject\w*,disapprove\w*,pass"
    r",busy,sick,off duty,out of (?:town|service|state),on (?:vacation|leave),someone else,10 ?7"
    r",10 ?6,wrong (?:number|person),rechazo,(?:undo|cancel|disregard|ignore) (?:my |that )?ack"
)
# A refusal of the page itself, as against "no injuries".
REFUSAL = re.compile(
    r"(?:(?:sorry|im|i|am|ok|okay|but) )*(?:no+|n|nope|nah|naw|pass|busy|cant|cannot"
    r"|unable)(?: (?:sorry|thanks|\d+))*"
    r"|.*\b(?:negative|neg|nack|nak|unavailable|declin\w+|den(?:y|ied)|refuse\w*|reject\w*|rechazo"
    r"|disapprove\w*|off duty|out of (?:town|service|state)|on (?:vacation|leave)"
    r"|someone else|10 ?7|un ?ack|(?:undo|cancel|disregard|ignore) (?:my |that )?ack"
    r"|no puedo|no can do|no \d{4,}|\d{4,} no$|im (?:sick|busy)|no longer responding"
    r"|(?:cant|cannot|can t|can not|wont|will not|unable to|not able to|not going to)"
    r" (?:respond|go|come|make|take|do|get|cover|leave|be)"
    r"|not (?:available|responding|coming|going|able|me|on call|approved?)|(?:dont"
    r"|do not) approve)\b.*"
)
# Wherever one of these stands, a yes beside it may not mean "I have this".
SECOND_THOUGHTS = _any_of(
    r"if,unless,mistake,by accident,oops,scratch that,disregard,10 ?22,abort,cancel,stop(?! by)"
    r",hold off,(?:has|hes|shes) (?:on )?it"
    r",whos? (?:is |are )?(?:this|you),quien,yeah right,too far,drinking,retired,asleep,to bed"
    r",(?:im|am) (?:off|away|out),hours away,tomorrow,in the morning,next week"
    r",(?:ask|try|(?:give|send) it to) \w+"
    r",(?<!we )(?:is|are) (?:responding|monitoring|en ?route|going|on it)"
)
# These spoil a yes in their own sentence or before it.
DOUBT = _any_of(
    r"maybe,might,unsure,who,whats?,where,why,how,which,wait,standby,stand by,hold,later"
    r",is (?:this|it|that),are you,(?:can|could|did) you"
)

RESPONDING = _any_of(
    r"responding,resp,(?:ill|will|can) respond,en ?route,in ?route,enrt,otw,omw"
    r",on (?:my|the|our) way,(?:heading|headed|coming|driving) (?:in|there|over|out|to|that way)"
    r",rolling,leaving now,be (?:right )?there,on scene,10 ?76,10 ?17,eta \d+,en camino"
)
MONITORING = _any_of(r"monitor(?:ing)?,al pendiente")
_ACK = r"ac+k+(?:d|ed|s)?,ac?k?no?w?le?d?g\w*,a c k,akc"
ACKNOWLEDGED = _any_of(
    rf"{_ACK},o+k+,o k,okay,okey,okie?,alright,ye+s+,yah,yea,yeah,yep,yup,yessir,aye,copy,copied"
    r",roger,rgr,wilco,10 ?4,ten four,affirm(?:ative)?,received,rcvd,got (?:it|this),gotcha,on it"
    r",will do,can do,understood,confirmed,accepted,noted,(?:ill|will|can) (?:take|handle|get) it"
    r",i have it,taking it,qsl,sounds good,approved?,aired,recibido,entendido,enterado"
)
# Each of these has other uses ("K9", "confirm the address"), so it counts only among filler.
WEAK_RESPONDING = _any_of(r"respond,heading,headed,coming,voy")
WEAK_MONITORING = _any_of(r"watching")
WEAK_ACKNOWLEDGED = _any_of(r"k+,y,ya,si,sure,mine,aware,confirm,accept")

# Words that add nothing to a yes.
FILLER = _any_of(
    r"i,im,ive,am,we,were,are,will,ill,have,and,so,but,just,now,all,good,very,hi,hey,hello,sorry"
    r",um+,uh+"
    r",thanks?,thank you,thx,ty,tnx,gracias,please,sir,maam,got,it,that,this,the,thing,is,page,code"
    r",message,msg,text,alert,currently,already,still,go ahead,send it,puedo,estoy,at,pm,\d\d+"
)
# How people sign: "this is Lee", "Medic 12", "Lee responding". Not "Lee's responding".
SIGNATURE = re.compile(
    r"^(?:this is \w+|\w+(?: \w+)? here|(?:unit|car|engine|medic|truck|squad|em|ema) \d+"
    rf"|\w+(?<!s)(?<!ed)(?<!one)(?<!body)(?= {either(f'{_ACK},responding,en ?route')}\b))\b"
)
ACK_WITH_CODE = re.compile(r"(?<!reply )\back \d{4,8}\b")
PAGE_WORDS = _any_of(f"{_ACK},aired,approved?")
THANKS = _any_of(r"thanks?,thx,ty,tnx,gracias")
