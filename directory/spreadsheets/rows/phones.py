"""The phone numbers in one cell, each with the words that stand beside it.

A number that is made up rings a stranger, and its owner seems to have been warned. So digits are
never joined across words, and those that are left over are reported.
"""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass

import phonenumbers
from django.core.exceptions import ValidationError

from directory.formats.addresses import read_phone, without_words
from directory.spreadsheets.rows.values import whole_number

MAX_LENGTH = 3000
_GAP = r"[ .\-_*]{0,3}"
_TOKEN = re.compile(
    rf"""
    (?<![a-z])(?:x|ext|extn|extensi[oó]n|ex|anexo|int)[ .:=\#-]{{0,3}}
        (?P<extension>[w*\#]*\d[\dw*\#]{{0,19}}?)(?![\d*\#]|w+\d|[.-]\d{{3}}[.-]\d{{4}})
    | (?<=\d)(?:\ ?\#|,,+)(?P<dialed>\d{{1,7}})\#?(?![\d:.)-]|\ \(?\d)
    # Digits that belong to the words: a date, a time, a shift, a room.
    | (?<![\d./-])\d\d?(?P<mark>[/-])(?:\d\d?(?P=mark))?(?:19|20)\d\d\b
    | (?<![\d.-])(?:24[/x]7|\d\d?(?::\d\d)?\ ?(?:-\ ?\d\d?(?::\d\d)?\ ?)?(?:[ap]m?|hrs?|hours?)
        |\d(?:st|nd|rd|th))\b
    | (?<![\d.])(?:\d\d?:\d\d|(?<!-)[012]\d[03]0\ ?-\ ?[012]\d[03]0)\b
    | \b(?:rm|room|apt|suite|ste|unit|station|badge)[ .\#]{{0,2}}\d{{1,4}}
        (?![\d.-]|\ \d{{3}}\ \d{{4}})
    | (?P<number>
        \(?(?:\+|(?<![\d:.-])(?:011|00))\ ?\(?[2-9](?:
            (?!\ \(?\d{{3}}\)?[ .-]\d{{3}}[.-]\d{{4}}(?<=[\d ]{{4}}.{{13}}))
            [ .()-]{{0,3}}\d(?!\d?\ ?(?:[ap]m|hrs?|hours?|/7)\b)
        )++
        | (?<!\d)(?:\(?\+?\ ?1\)?{_GAP})?[(\[]?\ ?\d{{3}}\ ?[)\]/]?{_GAP}\d{{3}}/?{_GAP}\d{{4}}
            (?![.-]?\d{{1,2}}(?![\d.-])|\d)
    )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_PARTING = re.compile(r"[,;&]|(?<![a-z])/|/(?![a-z])|\b(?:or|and)\b", re.IGNORECASE)
# Digits just before what looks like a US number may be its country's code.
_DIGITS_BEFORE = re.compile(r"(?:^|[^\w\s#:-])[ (]*\+?(?:\d{2,4}|0)[ ).-]{1,2}$")
_LOOSE_DIGITS = re.compile(r"[(+]?\d[\d ().-]*\d|\d")
_LOCAL_AND_MORE = re.compile(r"\D*\d{3}[ .-]?\d{4}\D+\d")
_LETTER = re.compile(r"[^\W\d_]")


@dataclass
class Phone:
    number: str
    extension: str = ""
    label: str = ""


def read_phones(cell: str, country: str = "") -> tuple[list[Phone], list[str]]:
    """The cell's whole numbers, and what is wrong with the rest of it."""
    if len(cell) > MAX_LENGTH:
        return [], [f"“{cell[:30]}…” is too long for phone numbers."]
    text, country = whole_number(_plain(cell)), country.upper()
    text = re.sub(r"(?<=\d{10})\.0+\b", "", text)
    text = re.sub(r"(?<![\d,])(\d{3}),(\d{3}),(\d{4})\b", r"\1-\2-\3", text)
    if country != "US" and country in phonenumbers.SUPPORTED_REGIONS:
        text = ", ".join(_international(part, country) for part in _PARTING.split(text))
    phones: list[Phone] = []
    gaps, problems, end = [""], [], 0
    for token in _TOKEN.finditer(text):
        gaps[-1] += text[end : token.start()]
        end = token.end()
        extension = token["extension"] or token["dialed"]
        if extension and phones and not (phones[-1].extension or re.search(r"\d{4}", gaps[-1])):
            phones[-1].extension = extension
        elif token["number"] and not _DIGITS_BEFORE.search(gaps[-1]):
            try:
                phones.append(Phone(read_phone(re.sub(r"^\(?00", "+", token[0].strip()))[0]))
            except ValidationError as error:
                problems += error.messages
                phones.append(Phone(""))  # It keeps its label and extension from the others.
            gaps.append("")
        else:
            gaps[-1] += token[0] if token["number"] or extension else " "
    gaps[-1] += text[end:]
    if not phones:
        return _unusual(text)
    _share_labels(phones, gaps)
    problems += [problem for gap in gaps for problem in _left_over(gap, cell)]
    if re.search(r"\w@\w+\.\w", text):
        problems.append(f"“{cell[:100]}” holds an email address, which is left out.")
    return [phone for phone in phones if phone.number], problems


def _plain(text: str) -> str:
    if text.isascii():
        return text.replace("\t", " ")
    kinds = {"Cf": "", "Pd": "-", "Zs": " "}
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("·", ".")
    return "".join(kinds.get(unicodedata.category(letter), letter) for letter in text)


def _international(text: str, country: str) -> str:
    with suppress(phonenumbers.NumberParseException, ValidationError):
        number = phonenumbers.parse(without_words(text), country)
        extension = f" x{number.extension}" if number.extension else ""
        words = " ".join(re.findall(r"[^\W\d_]{3,}", text))
        return f"{phonenumbers.format_number(number, 0)}{extension} {words}"
    return text


def _unusual(text: str) -> tuple[list[Phone], list[str]]:
    """One number whose digits are grouped in some other way, or none at all."""
    try:
        number, extension = read_phone(text)
    except ValidationError as error:
        return [], error.messages
    if _LOCAL_AND_MORE.match(text):
        return [], [f"“{text}” has no area code."]
    return [Phone(number, extension, text)], []


def _share_labels(phones: list[Phone], gaps: list[str]) -> None:
    """Words between two numbers go with the one that the cell's punctuation or habit points to."""
    leading, trailing = _LETTER.search(gaps[0]), _LETTER.search(gaps[-1])
    phones[0].label = gaps[0]
    for before, gap, after in zip(phones, gaps[1:], phones[1:], strict=False):
        if parting := _PARTING.search(gap):
            at = parting.start()
        elif named := re.search(r"[^\s()]+ ?:\s*$", gap):
            at = 0 if leading and not trailing else named.start()
        elif leading and not trailing:
            at = 0
        elif trailing or ")" in gap:
            at = gap.find(")") + 1 or len(gap)
        elif "fax" in gap.lower():
            at = 0
        else:
            continue
        before.label += " " + gap[:at]
        after.label = gap[at:]
    phones[-1].label += " " + gaps[-1]


def _left_over(gap: str, cell: str) -> list[str]:
    """A digit or two among words is a remark. More may be a number that is not whole."""
    least = 3 if _LETTER.search(gap) else 2
    runs = (run.strip() for run in _LOOSE_DIGITS.findall(gap))
    return [
        f"“{run}”, in “{cell[:100]}”, is not a whole number with its area code."
        for run in runs
        if sum(map(str.isdigit, run)) >= least
    ]
