from itertools import pairwise

import numpy as np
import pytest

from tests.support.eas import decoded, hum
from warning.eas.audio import tones
from warning.eas.audio.waves import PHONE_RATE, RATE, as_wav

HEADER = "ZCZC-CIV-HMW-039003+0100-3520400-ALLECOEM-"
LONGEST = f"ZCZC-WXR-TOR-{'-'.join(f'039{n:03}' for n in range(31))}+9930-3662359-WLW/(AM)-"


def power(samples):
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))) ** 2
    return np.fft.rfftfreq(len(samples), 1 / RATE), spectrum


def sounds(samples):
    """When each stretch of sound begins and ends, in seconds."""
    loud = np.flatnonzero(np.abs(samples) > 0.1)
    return [
        (run[0] / RATE, run[-1] / RATE)
        for run in np.split(loud, np.flatnonzero(np.diff(loud) > RATE / 10) + 1)
    ]


@pytest.mark.parametrize("header", [HEADER, LONGEST, HEADER.replace("ALLECOEM", "WIMT    ")])
@pytest.mark.parametrize("telephone", [False, True])
def test_another_decoder_reads_our_header_and_end_code(header, telephone):
    wav = as_wav(tones.activation(header, hum(1)))

    assert decoded(wav, telephone) == [header, "NNNN"]


def test_the_audio_made_for_calls_decodes_after_the_phone_networks_coding():
    wav = as_wav(tones.activation(HEADER, hum(1)), PHONE_RATE)

    assert decoded(wav, telephone=True) == [HEADER, "NNNN"]


def test_three_headers_then_eight_seconds_of_tone_then_the_message_then_three_end_codes():
    parts = sounds(tones.activation(HEADER, hum(2)))

    header, end = ((16 + len(code)) * 8 * 0.00192 for code in (HEADER, "NNNN"))
    lengths = [stop - start for start, stop in parts]
    pauses = [after[0] - before[1] for before, after in pairwise(parts)]
    assert lengths == pytest.approx([header] * 3 + [8, 2] + [end] * 3, abs=0.005)
    assert pauses == pytest.approx([1] * 7, abs=0.01)


def test_a_weekly_test_has_codes_only():
    samples = tones.activation(HEADER, None)

    assert [stop - start < 1 for start, stop in sounds(samples)] == [True] * 6


def test_the_attention_signal_is_853_and_960_hertz_at_one_level_and_little_else():
    hertz, spectrum = power(tones.attention_signal())

    low, high = (spectrum[np.abs(hertz - pitch) <= 0.5].sum() for pitch in (853, 960))
    assert low == pytest.approx(high, rel=0.01)
    assert low + high > 0.9999 * spectrum.sum()


@pytest.mark.parametrize(("code", "pitch"), [("\x00", 1562.5), ("\x7f", 2083.3)])
def test_space_and_mark_have_the_rules_pitches(code, pitch):
    start = round(len(tones.PREAMBLE) * 8 * tones.BIT_SECONDS * RATE)
    seven_bits = tones.burst(code)[start : start + round(7 * tones.BIT_SECONDS * RATE)]

    spectrum = np.abs(np.fft.rfft(seven_bits * np.hanning(len(seven_bits)), RATE * 10))
    assert spectrum.argmax() / 10 == pytest.approx(pitch, abs=0.5)


def test_what_lies_outside_200_to_4000_hertz_is_40_decibels_down_and_nothing_clips():
    samples = tones.activation(HEADER, None)
    hertz, spectrum = power(samples)

    assert spectrum[(hertz < 200) | (hertz > 4000)].sum() < 1e-4 * spectrum.sum()
    assert np.abs(samples).max() < 1
