"""The words of an on-call calendar, in English and Spanish, and what kind of thing each says.

Phrases are matched against `words_of` a title, joined by spaces. The longest phrase wins, so
“off hours” and “jury duty” are not read word by word.
"""

import re
from enum import Enum, auto
from functools import cache


class Kind(Enum):
    NAME = auto()
    UNKNOWN = auto()
    BREAK = auto()  # Punctuation, and “and”.
    PRIMARY = auto()
    BACKUP = auto()
    ON = auto()
    AWAY = auto()
    BUSY = auto()  # No shift, and no plain absence either.
    COVERS = auto()
    COVERED_BY = auto()
    FOR = auto()
    NOT = auto()
    DOUBT = auto()
    HOURS = auto()  # Harmless in a shift, but an absence may then be shorter than its event.
    LINK = auto()  # What follows it is a place or a time, and no person.
    NOTE = auto()


def _any(words: str) -> str:
    """Alternatives are set apart by white space, and `_` is a space within one."""
    phrases = sorted(words.split(), key=len, reverse=True)
    return f"(?:{'|'.join(phrases)})".replace("_", r"\x20")


_WEEKDAY = _any("""
    (?:mon|tues|wednes|thurs|fri|satur|sun)days? mon tues? weds? thu(?:rs?)? fri sat sun
    lunes martes miercoles jueves viernes sabado domingo""")
_MONTH = _any("""
    jan(?:uary)? feb(?:ruary)? mar(?:ch)? apr(?:il)? may june? july? aug(?:ust)? sep(?:t|tember)?
    oct(?:ober)? nov(?:ember)? dec(?:ember)? enero febrero marzo abril mayo junio julio agosto
    septiembre octubre noviembre diciembre""")
_NTH = r"\d\d?(?:st|nd|rd|th)?"
_DATE = rf"(?:\d\d?_/_\d\d?(?:_/_\d+)?|{_MONTH}_{_NTH}|{_NTH}_(?:of_|de_)?{_MONTH}|the_{_NTH})"
_CLOCK = _any(r"\d\d?(?:_:_\d\d)?_?[ap]m \d+[aph] \d\d?_:_\d\d \d{3,4}(?:_?hrs)? \d\d?_\d\d?")
_FIRST = _any("1st first 1ra? 1er 1[oa] primer[oa]?")
_LATER = _any("2nd second 3rd third 4th fourth 2d[oa]? 2[oa] 3r[oa] segund[oa] tercer[oa]?")
_RUNG = _any("tier level line call on_?call priority contact pager nivel linea llamada #")
_OF_RUNG = _any("""
    (?:on_?)?call(?:_?out)? (?:to|on)_call line tier level up out due contact responder pager
    string chair seat choice position
    llamada linea nivel guardia""")
# A lone letter or digit is a tier in “(B)” and “2: Ann”, and not in “Shift B: Ann”.
_OPENS = r"(?:^|(?<=[@(,;/|]_))"
_COVER = _any("cover(?:age|ing)? subs?(?:titute)? replacement relief swap trade")
_DUTY = _any("(?:on_?)?call duty shifts? pager phone cover(?:age)? watch rota(?:tion)? officer")
_KIND_OF_LEAVE = _any("""
    annual sick family medical maternity paternity parental military personal admin(?:istrative)?
    bereavement unpaid paid extended emergency vacation compassionate study""")
_FEAST = _any("""
    holidays? christmas(?:_eve|_day)? xmas thanksgiving easter new_years?(?:_eve|_day)?
    (?:labor|memorial|independence|veterans|presidents?|mlk|columbus)_day juneteenth festivos?
    feriados? navidad""")

_PHRASES = {
    Kind.BREAK: r"[,;/&+|:()\-] and y plus",
    Kind.PRIMARY: rf"""
        primary prim? main lead principal primari[oa] titular {_FIRST}(?:_{_OF_RUNG})?
        {_RUNG}_?(?:\#_)?(?:1|one|i|uno) [ltp]1 {_OPENS}[ap1](?=_[:)]) ^1(?=_@)""",
    Kind.BACKUP: rf"""
        backups? backs?_?up backing(?:_up)? backed_up_by ba?c?k_?u?p bkp bckp b_?up?  secondary sec
        2ndary
        tertiary alternate alt fall_?back reserve spare next_(?:up|in_line) escalation overflow
        respaldo suplente reserva
        apoyo refuerzo relevo altern[oa] secundari[oa] {_LATER}(?:_{_OF_RUNG})?
        {_RUNG}_?(?:\#_)?(?:[2-4]|two|three|ii|iii|dos) [ltp][23]
        {_OPENS}[bs23](?=_[:)]) (?<=@_)[23](?=_@) if_(?:no_answer|unavailable|unreachable)""",
    Kind.ON: rf"""
        {_DUTY} (?:back_)?on(?:_duty|_call)? o_/_c oc stand_?by available working works in_charge
        officers turn
        call_?(?:out|back|in)s? (?:has|takes|taking|carries|carrying)(?:_the)?_{_DUTY} beeper
        (?:off|off_duty|after|out_of)_?hours (?:sick|vacation|(?:sick_)?leave|pto|{_FEAST})_{_DUTY}
        (?:day|night|weekend|evening|{_FIRST}|{_LATER}|[abcd123])_(?:shifts?|watch|platoon|turno)
        (?:shift|platoon|turno)_[abcd123] (?:vacation_|sick_)?relief page
        (?:day|night|weekend)_(?:call|duty) (?:de_|en_)?(?:guardia|turno|servicio) disponible
        (?:training|reserve|court)_(?:officer|deputy|coordinator) fuera_de_horario de_llamada
        localizable""",
    Kind.AWAY: rf"""
(?:on_)?(?:vacation(?:ing)?|vaca?y?|pto|fmla|loa|rdo|tdy|furlough(?:ed)?|sabbatical)(?:_days?)?
        (?:on_)?(?:{_KIND_OF_LEAVE}_)?leave(?:_of_absence)? on_(?:holidays?|a_cruise|travel|orders)
        off out away gone absent absence ooo oo[ft] unavail(?:able)? unreachable n_/_a
        off_(?:of_)?(?:the_)?(?:call|duty|work|shift|grid|rotation|schedule|pager)
        out_of_(?:the_)?(?:office|town|state|country|county|area|service|range|pocket|rotation)
        (?:days?|time|week|weekend|night)_off (?:comp|personal|kelly|flex|sick)_(?:days?|time)
        (?:call(?:ed|ing|s)?_(?:in_|out_|off_)?|home_|out_|off_)?sick called_off ill illness injured
        (?:workers_)?comp jury(?:_duty|_service)? (?:military|guard|reserve)_(?:duty|drill|orders)
        funeral bereavement maternity paternity surgery hospitalized honeymoon deployed deployment
        suspended family_emergency quarantined? floating_holiday [as]_/_l
        (?:no|not|isnt|wont_be)_(?:on_?|taking_)?(?:calls?|duty|pager|avail(?:able)?|working)
        no_(?:cell|phone)(?:_phone)?(?:_(?:service|signal|reception|coverage))? not_reachable
        overseas abroad (?:needs?|wants?|takes|taking)_off
        not_(?:in|in_town|here|around)
        (?:cant|cannot|can_not|unable_to|not|do_not|dont)_(?:take_call|{_COVER}|call|page|work)
        (?:cant|cannot|unable_to)_(?:respond|answer|be_reached)
        (?:unavailable|not_available)_for_{_DUTY} in_(?:the_)?hospital r_&_r
        needs?_(?:a_)?{_COVER} {_COVER}_(?:needed|wanted|required)
        (?:de_|en_)?(?:vacaciones|permiso|licencia|baja|descanso|incapacidad)(?:_medic[oa])?
        (?:dia_)?libre ausente ausencia enferm[oa] incapacitad[oa] descansa de_viaje
        (?:baja|licencia|permiso)_(?:por|de)_(?:[mp]aternidad|enfermedad)
        fuera(?:_de(?:l|_la)?_(?:oficina|ciudad|servicio|pais|guardia|turno))?
        no_(?:esta_)?(?:disponible|de_guardia|trabaja) sin_guardia""",
    Kind.BUSY: r"""
        (?:in_|at_)?(?:training|conference|conf|class|course|school|seminar|workshop|academy|court)
        meeting mtg appointment appt dentist doctor lunch birthday bday anniversary party wedding
        interview travel(?:l?ing)? trip cruise retirement busy half_day leav(?:es|ing) out_early
        (?<=@_)holidays? (?<=@_[-(:,]_)holidays? medical personal capacitacion curso conferencia
        reunion cita
        cumpleanos hunting fishing camping graduation""",
    Kind.COVERS: """
        cover(?:s|ing|age)? replac(?:es|ing) reliev(?:es|ing) sub(?:s|bing|stitute|stituting)?
        (?:fill|stand)(?:s|ing)?_in tak(?:es|ing)_over cubre(?:_a)? cubriendo(?:_a)?
        tak(?:es|ing)(?=_@) (?:reemplaza|sustituye|suple|releva)(?:_a)?""",
    Kind.COVERED_BY: """
        (?:cover(?:ed|age)?|replaced|relieved|taken)_by
        (?:cubiert|reemplazad|sustituid)[oa]_por l[oae]_(?:cubre|reemplaza|sustituye)""",
    Kind.FOR: """
        for instead_of in_place_of in_for on_behalf_of (?:tak(?:es|ing)_)?over_from por para
        en_(?:lugar|vez)_de""",
    Kind.NOT: """
        not no never no_longer isnt cancell?ed cancel denied postponed ends ended over was formerly
        (?:back|returns?|returning)_from cancelad[oa]s? regresa_de""",
    Kind.DOUBT: r"""
        \? or o maybe possibly tentative tbd tba pending request(?:ed)? if unless except but then
        swap(?:s|ped|ping)? trade[ds]? trading switch(?:ed|ing)? pero cambio holiday(?=_[-:]_@)""",
    Kind.HOURS: f"""
        {_CLOCK} {_WEEKDAY} am pm noon midnight mornings? afternoons? evenings? nights? overnight
        tonight daytime weekends? weekdays? weeknights? after before only noches? nocturn[oa] tarde
        manana fin_de_semana""",
    Kind.LINK: "in at to with from until till? thru through of by en de del con hasta desde al",
    Kind.NOTE: rf"""
        {_DATE} {_MONTH} {_FEAST} (?:week|wk|semana)_?(?:\#_)?\d+ 24_/_7 24_?(?:hours?|hrs?|h)
        {_WEEKDAY}_{_NTH} \d\d?(?:st|nd|rd|th)_(?:-_|to_|thru_)?\d\d?(?:st|nd|rd|th)
        (?:team|shift)_lead
        \d+_(?:days?|weeks?) (?:{_FIRST}|{_LATER})_(?:week(?:end)?|half|floor|quarter|battalion)
(?:until|till?|thru|through|back|returns?|returning|hasta)(?:_on|_el)?_(?:{_WEEKDAY}|{_DATE})
        (?:day|station|district|zone|region|unit|battalion|car|team|crew)_(?:\#_)?(?:\d+|[a-d])
        (?:ext|x)_?\d+ \d{{3}}_(?:\d{{3}}_)?\d{{4}} \(_\d{{3}}_\)_\d{{3}}_\d{{4}} \d{{10,11}}
        \# is are will_be has the this next all today tomorrow days? week(?:ly)? wk month(?:ly)? as
        hours? hrs schedule roster assigned acting person staff team crew cell mobile
        (?:from|at)_home
        remote wfh both also again still copy_of (?:no|without|sin)_(?:backup|secondary|respaldo)
        em ema oem eoc ems fire police pd fd sheriff hazmat pio it dispatch comms radio
        weather storm
        emergency_(?:manage(?:r|ment)|services) manager director deputy coordinator supervisor
        admin(?:istrator)?
        official engineer tech(?:nician)? nurse medic public_(?:works|health) health safety
        operations ops command(?:er)? incident response support county city north south east west
        dr mr mrs ms chief capt(?:ain)? lt lieutenant sgt sergeant asst assistant dir dep coord jr
        sr ii iii
        approved national light_duty while during contact snow spill flood
        el la los esta es semana dias? hoy oficial jefe jefa coordinadora? emergencias? sra""",
}
# A slip of one of these is not read as the word, but is no shift either.
OFTEN_MISSPELLED = ["vacation", "vacaciones", "unavailable", "bereavement", "maternity", "funeral"]
SLIPS_OF_BACKUP = ["backup", "secondary", "alternate"]


@cache
def _patterns(kind: Kind) -> list[re.Pattern[str]]:
    """All of a kind's phrases as one, and then each alone."""
    phrases = _PHRASES[kind]
    return [re.compile(rf"{_any(one)}(?= |$)") for one in (phrases, *phrases.split())]


def phrase_at(line: str, at: int) -> tuple[Kind, int]:
    """The kind of the longest phrase that starts here, and how many words it has."""
    best = Kind.UNKNOWN, 0
    for kind in _PHRASES:
        whole, *each = _patterns(kind)
        for pattern in each if whole.match(line, at) else ():
            if (found := pattern.match(line, at)) and (length := found[0].count(" ") + 1) > best[1]:
                best = kind, length
    return best[0], best[1] or 1
