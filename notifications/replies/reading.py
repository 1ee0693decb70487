"""What a tired person meant. In doubt we ask: a wrong yes stops an escalation. No I/O here."""

import re
import unicodedata
from dataclasses import dataclass

OPT_OUT, OPT_IN, HELP, AUTOMATIC, UNCLEAR = "opt-out", "opt-in", "help", "automatic", "unclear"
ACKNOWLEDGED, RESPONDING, MONITORING, DECLINED = (
    "acknowledged",
    "responding",
    "monitoring",
    "declined",
)
ANSWERS = (ACKNOWLEDGED, RESPONDING, MONITORING, DECLINED)


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split(','))})\b")


_KEYWORDS = {
    OPT_OUT: re.compile(
        r"(?:please )?(?:stop ?all|stop|unsubscribe|cancel|end|quit|revoke|opt ?out|alto"
        r"|(?:stop|quit) (?:texting|messaging|sending)(?: \w+){0,3}|(?:unsubscribe"
        r"|remove) me(?: \w+){0,4}"
        r"|opt me out|take me off(?: \w+){0,3}|(?:dont|do not) text me(?: \w+)?)(?: please)?"
    ),
    OPT_IN: re.compile(r"start|unstop"),
    HELP: re.compile(r"help|info"),
}
_AUTOMATIC = _any_of(
    r"auto ?(?:matic|mated)? ?(?:reply|response|message|text)\w*,do not disturb,focus turned on"
    r",not receiving notifications,out of (?:the )?office,sent from my car,cant talk"
    r",(?:ill|will) (?:see your message|get back to you|call you (?:later|back)|reply|text you)"
    r",respond (?:later|when|as soon|once),call (?:me|you) later,in a meeting"
    r",driving (?:mode|right now)"
    r",is a landline,not in service,unable to (?:receive|deliver),message blocking,free msg"
    r",estoy conduciendo,respuesta automatica"
)
# These sound negative and are not.
_HARMLESS = _any_of(r"no (?:problem|prob|probs|worries|sweat|hay problema),not a problem")
_NEGATIVE = _any_of(
    r"no,n,nope,nah,not,never,negative,neg,nack,nak,cant,cannot,can t,wont,dont,didnt,couldnt,isnt"
    r",aint,havent,unable,unavailable,declin\w+,den(?:y|ied),refuse\w*,reject\w*,disapprove\w*,pass"
    r",busy,sick,off duty,out of (?:town|service|state),on (?:vacation|leave),someone else,10 ?7"
    r",10 ?6,wrong (?:number|person),rechazo"
)
# A refusal of the page itself, as against "no injuries".
_REFUSAL = re.compile(
    r"(?:(?:sorry|im|i|am|ok|okay|but) )*(?:no|n|nope|nah|pass|busy|cant|cannot"
    r"|unable)(?: (?:sorry|thanks|\d+))*"
    r"|.*\b(?:negative|neg|nack|nak|unavailable|declin\w+|den(?:y|ied)|refuse\w*|reject\w*|rechazo"
    r"|disapprove\w*|off duty|out of (?:town|service|state)|on (?:vacation|leave)"
    r"|someone else|10 ?7"
    r"|no puedo|no can do|no \d{4,}|\d{4,} no$|im (?:sick|busy)"
    r"|(?:cant|cannot|can t|can not|wont|will not|unable to|not able to|not going to)"
    r" (?:respond|go|come|make|take|do|get|cover|leave|be)"
    r"|not (?:available|responding|coming|going|able|me|on call|approved?)|(?:dont"
    r"|do not) approve)\b.*"
)
_DOUBT = _any_of(
    r"maybe,might,if,unless,unsure,who,what,where,why,how,which,wait,standby,stand by,hold on,later"
    r",(?<!we )(?:is|are) (?:responding|monitoring|en ?route|going|on it)"
)
_POSITIVE = {
    RESPONDING: _any_of(
        r"respond(?:ing)?,resp,en ?route,in ?route,enrt,otw,omw,on (?:my|the|our) way"
        r",heading,headed"
        r",rolling,coming,leaving now,be there,on scene,10 ?76,10 ?17,eta,en camino,voy"
    ),
    MONITORING: _any_of(r"monitor(?:ing)?,watching,al pendiente"),
    ACKNOWLEDGED: _any_of(
        r"ac+k+(?:d|ed|s)?,ac?k?no?w?le?d?g\w*,a c k,akc,o?k+,o k,okay,okey,oki,ye+s+,y,ya"
        r",yah,yea,yeah"
        r",yep,yup,yessir,aye,sure,copy,copied,roger,rgr,wilco,10 ?4,ten four"
        r",affirm(?:ative)?,received"
        r",rcvd,got (?:it|this),gotcha,on it,will do,can do,understood,confirm(?:ed)?,accept(?:ed)?"
        r",aware,noted,(?:ill|i will) (?:take|handle|get) it,taking it,mine,qsl,sounds good"
        r",approved?"
        r",aired,si,recibido,entendido,enterado"
    ),
}
_THUMBS_UP, _THUMBS_DOWN = "👍👌✅✔☑🆗🫡❤", "👎❌🚫⛔"
# A reaction quotes our page, whose "ACK" and "NO" must not be read as the sender's own words.
_REACTION = re.compile(
    r"""^(?P<how>(?:liked|loved|disliked|emphasi[sz]ed|questioned|laughed\sat|removed\s.{1,30}?from
        |le\s(?:gust|encant)\w+|no\sle\sgust\w+|(?:reacted\s(?:with\s)?)?[^\w\s"“]{1,8}\s+to))
        \s*["“„«](?P<quote>.*)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_OUR_PROMPT = re.compile(r"(?:reply|responda) ack (\d+)\b.{0,20}\bno \1")
_CLAIMED_CODE = re.compile(
    r"(?:^|\b(?:ack\w*|ok|okay|yes|no|approved?|decline\w*|page|code) )(\d{3,})\b"
)


@dataclass(frozen=True)
class Reading:
    meaning: str
    # Every number that could be a page's code.
    numbers: tuple[str, ...] = ()
    # The reply says that it is about one page, so it must never be applied to another.
    names_a_page: bool = False
    # The start of the message that a reaction is attached to.
    quote: str = ""
    # The word is also one by which carriers lift a STOP.
    opts_in: bool = False
    # The word "approve" or "deny" is as plain as a code.
    decides: bool = False


def words_of(text: str) -> str:
    """Lower case, without accents or punctuation, and with letters parted from digits."""
    text = unicodedata.normalize("NFKD", text).casefold()
    text = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf"))
    text = re.sub(r"(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])", " ", re.sub(r"['’‘`]", "", text))
    return " ".join(re.findall(r"[^\W_]+", text))


def read(text: str) -> Reading:
    text = "".join(c for c in text[:1600] if unicodedata.category(c) != "Cf").strip()
    if reaction := _REACTION.match(text):
        quote = words_of(reaction["quote"])
        code = _OUR_PROMPT.search(quote)
        return Reading(_reaction(reaction["how"]), (code[1],) if code else (), True, quote)
    words = words_of(text)
    for meaning, pattern in _KEYWORDS.items():
        if pattern.fullmatch(words):
            return Reading(meaning, opts_in=meaning == OPT_IN)
    return Reading(
        _meaning(text, words),
        tuple(dict.fromkeys(re.findall(r"\b\d{4,8}\b", words))),
        names_a_page=bool(_CLAIMED_CODE.search(words)) and words != "104",
        opts_in=words == "yes",
        decides=bool(re.search(r"\b(?:approved?|den(?:y|ied)|refused?|reject(?:ed)?)\b", words)),
    )


def _reaction(how: str) -> str:
    words = words_of(how)
    if words.startswith("removed"):
        return UNCLEAR
    if words.startswith(("disliked", "no le")) or set(how) & set(_THUMBS_DOWN):
        return DECLINED
    liked = words.startswith(("liked", "loved", "le ")) or set(how) & set(_THUMBS_UP)
    return ACKNOWLEDGED if liked else UNCLEAR


def _meaning(text: str, words: str) -> str:
    # No phone writes ACK by itself, so what follows it is a person's own.
    deliberate = words.startswith("ack ")
    if _OUR_PROMPT.search(words) or (_AUTOMATIC.search(words) and not deliberate):
        return AUTOMATIC
    tidied = " ".join(_HARMLESS.sub("ok", words).split())
    yes = [answer for answer, pattern in _POSITIVE.items() if pattern.search(tidied)]
    if set(text) & set(_THUMBS_DOWN):
        return UNCLEAR if yes else DECLINED
    if _NEGATIVE.search(tidied):
        return DECLINED if _REFUSAL.fullmatch(tidied) and MONITORING not in yes else UNCLEAR
    # "On my way, what's the address?" is an answer; "ok?" is not.
    statement = re.split(r"[,.;!\n]", text)[0] if "?" in text else text
    if "?" in statement or (_DOUBT.search(words_of(statement)) and not deliberate):
        return UNCLEAR
    if statement != text:
        return _meaning(statement, words_of(statement))
    if yes:
        return yes[0]
    if set(text) & set(_THUMBS_UP) or re.fullmatch(r"1|\d{4,8}", words):
        return ACKNOWLEDGED
    return DECLINED if words == "2" else UNCLEAR
