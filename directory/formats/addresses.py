"""Phone numbers and email addresses, from how people write them to how we store them."""

import re
import unicodedata

import phonenumbers
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

_PLAIN_US = re.compile(r"(?:\+?1)?[ .-]?\(?([2-9]\d\d)\)?[ .-]?([2-9]\d\d)[ .-]?(\d{4})", re.ASCII)
_SCIENTIFIC = re.compile(r"\d[.,]?\d*E\+?\d+", re.IGNORECASE)
_WORDS = re.compile(r"[^\W\d_]+")
_EXTENSION = re.compile(
    r"(?<![a-z])(?:x|ext|extn|extensi[oó]n|anexo|int)\W{0,3}(\d{1,20})(?=\D*$)", re.I
)
_SPELLED_TOLL_FREE = re.compile(r"\+?1[ .-]?\(?8(00|33|44|55|66|77|88)\)?[ .-]?(-?[A-Z\d]){7}")


def read_phone(text: str) -> tuple[str, str]:
    """Return the E.164 number and its extension. Numbers without a country code are US ones."""
    if not text.isascii():
        # Numbers pasted from a phone carry invisible direction marks.
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    text = text.strip()
    # Imports read a million of these, and the general parser is fifty times slower.
    if plain := _PLAIN_US.fullmatch(text):
        return "+1" + "".join(plain.groups()), ""
    if _SCIENTIFIC.fullmatch(text):
        raise ValidationError(
            f"“{text}” was rounded by a spreadsheet, and its last digits are lost."
        )
    digits = text if _SPELLED_TOLL_FREE.fullmatch(text) else without_words(text)
    try:
        number = phonenumbers.parse(digits, "US")
    except phonenumbers.NumberParseException:
        raise ValidationError(f"“{text}” is not a phone number.") from None
    results = phonenumbers.ValidationResult
    result = phonenumbers.is_possible_number_with_reason(number)
    faults = {
        results.IS_POSSIBLE_LOCAL_ONLY: "has no area code",
        results.TOO_LONG: "has too many digits",
        results.TOO_SHORT: "has too few digits",
    }
    if result != results.IS_POSSIBLE:
        raise ValidationError(f"“{text}” {faults.get(result, 'has the wrong number of digits')}.")
    e164 = phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    if number.country_code == 1 and e164[2] in "01":
        raise ValidationError(f"“{text}” has an area code that cannot exist.")
    return e164, number.extension or ""


def without_words(text: str) -> str:
    """The phone library would dial the letters of “555-0144 mob”, as 555-014-4662."""
    if text.startswith("tel:") and ";" in text:
        return _WORDS.sub("", text.partition(";")[0]) + "".join(re.findall(r";ext=\d+", text))
    extension = _EXTENSION.search(text)
    number = text[: extension.start()] if extension else text
    pieces = [piece for piece in _WORDS.split(number) if re.search(r"\d", piece)]
    if len(pieces) != 1:
        raise ValidationError(f"“{text}” is not a phone number.")
    return pieces[0].rstrip(" ([,;:-") + (f" x{extension[1]}" if extension else "")


def read_email(text: str) -> str:
    address = text.strip().lower().removeprefix("mailto:")
    try:
        validate_email(address)
    except ValidationError:
        raise ValidationError(f"“{text}” is not an email address.") from None
    return address


def read_address(channel: str, text: str) -> tuple[str, str]:
    return (read_email(text), "") if channel == "email" else read_phone(text)


def as_dialed(number: str) -> str:
    """For a person to read and dial."""
    return re.sub(r"^\+1(\d{3})(\d{3})(\d{4})$", r"\1-\2-\3", number)
