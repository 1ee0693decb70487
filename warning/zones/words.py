"""What a zone's status is called, and what its people are told. No number goes alone."""

from directory.models import Place
from notifications.content import parts
from notifications.content.parts import Both

Status = Place.Status
_NAMES: dict[str, Both] = {
    Status.NORMAL: Both("Normal", "Normal"),
    Status.ADVISORY: Both("Evacuation advisory", "Aviso de posible desalojo"),
    Status.WARNING: Both("Evacuation warning", "Advertencia de desalojo"),
    Status.ORDER: Both("Evacuation order", "Orden de desalojo"),
    Status.SHELTER: Both("Shelter in place", "Refugio en el lugar"),
}
_LEVELS: dict[str, Both] = {
    Status.ADVISORY: Both("Level 1, Be Ready", "Nivel 1, Esté Preparado"),
    Status.WARNING: Both("Level 2, Be Set", "Nivel 2, Esté Listo"),
    Status.ORDER: Both("Level 3, Go Now", "Nivel 3, Salga Ya"),
}
_ACTIONS: dict[str, str] = {
    Status.ADVISORY: "be-ready",
    Status.WARNING: "be-set",
    Status.ORDER: "evacuate",
    Status.SHELTER: "shelter",
}


def name_of(status: str, numbered: bool) -> Both:
    return (_NAMES | _LEVELS if numbered else _NAMES)[status]


def message(place: Place, status: str, hazard: str) -> Both:
    if status == Status.NORMAL:
        return Both(
            f"Our warnings and orders for {place} are lifted now. You may return, and go outside.",
            f"Nuestros avisos para {place} ya no rigen. Puede regresar y salir a la calle.",
        )
    name = name_of(status, place.agency.numbered_levels)
    body = parts.build(hazard, parts.inside([place.name]), _ACTIONS[status])
    return Both(f"{name.en.upper()}. {body.en}", f"{name.es.upper()}. {body.es}")
