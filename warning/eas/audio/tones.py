"""The codes and the attention signal of 47 CFR 11.31, as samples. Nothing here plays them."""

import numpy as np

from warning.eas.audio.waves import RATE, Samples, refit, silence

BIT_SECONDS = 0.00192
# Whole cycles in each bit (2083.3 and 1562.5 Hz), so the phase never jumps.
MARK_CYCLES, SPACE_CYCLES = 4, 3
PREAMBLE = b"\xab" * 16
END_CODE = "NNNN"
ATTENTION_HERTZ = (853, 960)
ATTENTION_SECONDS = 8
_LEVEL = 0.7
_BAND = (250, 3800)
_FADE_SECONDS = 0.005


def burst(code: str) -> Samples:
    octets = np.frombuffer(PREAMBLE + code.encode("ascii"), np.uint8)
    bits = np.unpackbits(octets, bitorder="little")
    # A bit is not a whole number of samples, so each sample finds its own place in time.
    place = np.arange(int(len(bits) * BIT_SECONDS * RATE)) / (RATE * BIT_SECONDS)
    cycles = np.where(bits[place.astype(int)], MARK_CYCLES, SPACE_CYCLES)
    return (_LEVEL * np.sin(2 * np.pi * cycles * (place % 1))).astype(np.float32)


def attention_signal() -> Samples:
    time = np.arange(ATTENTION_SECONDS * RATE) / RATE
    both = sum(np.sin(2 * np.pi * hertz * time) for hertz in ATTENTION_HERTZ)
    fade = np.minimum(1, np.minimum(time, time[::-1]) / _FADE_SECONDS)
    return np.asarray(both * fade * _LEVEL / 2, np.float32)


def before_message(header: str) -> Samples:
    return np.concatenate([_thrice(header), attention_signal(), silence(1)])


def after_message() -> Samples:
    return np.concatenate([silence(0.5), _thrice(END_CODE)])


def activation(header: str, voice: Samples | None) -> Samples:
    """With no voice, as in a weekly test, there is no attention signal either."""
    if voice is None:
        return np.concatenate([_thrice(header), after_message()])
    return np.concatenate([before_message(header), voice, after_message()])


def _thrice(code: str) -> Samples:
    # Keying spreads energy beyond the band that the rule allows.
    bursts = np.concatenate([silence(0.5), *[burst(code), silence(1)] * 3])
    return refit(bursts, RATE, RATE, _BAND)
