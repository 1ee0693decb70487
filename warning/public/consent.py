"""What a resident agrees to. Carriers want texts asked for apart from calls and email."""

from django.conf import settings

from directory.models import Agency, Channel
from warning.public.words import WORDS, Refusal


def boxes(agency: Agency, language: str) -> dict[str, str]:
    """The words beside each channel's box."""
    return {one: WORDS[language][f"agree_{one}"].format(agency=agency) for one in Channel.values}


def links(agency: Agency, language: str, site: str = "") -> dict[str, str]:
    """The addresses of the terms and the privacy policy, by their titles."""
    return {
        WORDS[language][page]: own or f"{site}/signup/{agency.slug}/{page}/?lang={language}"
        for page, own in own_pages(agency).items()
    }


def own_pages(agency: Agency) -> dict[str, str]:
    return {"terms": agency.terms_url, "privacy": agency.privacy_url}


def agreed_to(agency: Agency, language: str, address: str, checked: list[str]) -> dict[str, str]:
    """Each checked channel that can reach this address, with all that they were shown."""
    pages = links(agency, language, settings.PUBLIC_URL)
    footer = "".join(f"\n{title}: {url}" for title, url in pages.items())
    agreed = {
        channel: words + footer
        for channel, words in boxes(agency, language).items()
        if channel in checked and (channel == Channel.EMAIL) == ("@" in address)
    }
    if not agreed:
        raise Refusal("no_consent")
    return agreed
