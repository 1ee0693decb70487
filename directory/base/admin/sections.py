"""The admin's home page, grouped by what admins do and not by Python package."""

from typing import Any

# A model is filed by its own label if that is listed, and otherwise by its app's.
SECTIONS = {
    "People": "directory campaigns spreadsheets public relay.subscription",
    "On call and escalation": "oncall notifications.policy",
    "Places and sites": "places directory.place sites sirens.siren",
    "The plan": "procedures notifications.template audio cad.source cad.layout cad.synonym "
    "cad.unmatchednature weather.protectiveaction relay sirens bridge eas",
    "What happened": "notifications weather cad procedures.run sirens.activation bridge.bridge "
    "eas.message",
    "Agency and access": "directory.agency directory.membership directory.token auth",
}
_SECTION_OF = {label: title for title, labels in SECTIONS.items() for label in labels.split()}


def regroup(apps: list[dict[str, Any]]) -> list[dict[str, Any]]:
    models: dict[str, list[Any]] = {title: [] for title in SECTIONS}
    for app in apps:
        for model in app["models"]:
            by_app = _SECTION_OF.get(app["app_label"], app["name"])
            title = _SECTION_OF.get(model["model"]._meta.label_lower, by_app)
            models.setdefault(title, []).append(model)
    return [
        {
            "name": title,
            "app_label": f"section{n}",
            "app_url": "/admin/",
            "models": sorted(found, key=lambda m: str(m["name"])),
        }
        for n, (title, found) in enumerate(models.items())
        if found
    ]
