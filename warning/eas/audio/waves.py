"""Mono audio as samples between -1 and 1: reading, resampling and writing."""

import io
import math

import numpy as np
import soundfile
from numpy.typing import NDArray

Samples = NDArray[np.float32]

# What the CAP-to-EAS guide asks of broadcast audio.
RATE = 22_050
PHONE_RATE = 8_000
_VOICE_PEAK = 0.8


def silence(seconds: float) -> Samples:
    return np.zeros(round(seconds * RATE), np.float32)


def refit(
    samples: Samples, rate: int, new_rate: int, band: tuple[int, int] | None = None
) -> Samples:
    """Resample, keeping only `band` and what the new rate can hold."""
    # Padded to whole seconds, the transform is quick and each of its bins has an exact pitch.
    seconds = math.ceil(len(samples) / rate) + 1
    spectrum = np.fft.rfft(samples, seconds * rate)
    if band:
        spectrum[: band[0] * seconds] = spectrum[band[1] * seconds :] = 0
    fitted = np.fft.irfft(spectrum, seconds * new_rate) * (new_rate / rate)
    return fitted[: round(len(samples) * new_rate / rate)].astype(np.float32)


def decode(audio: bytes) -> Samples:
    """A WAV or MP3 file, as mono at our rate."""
    channels, rate = soundfile.read(io.BytesIO(audio), dtype="float32", always_2d=True)
    mono: Samples = channels.mean(axis=1)
    return mono if rate == RATE else refit(mono, rate, RATE)


def leveled(voice: Samples) -> Samples:
    """A faint phone recording must not be lost after the tones."""
    peak = float(np.abs(voice).max(initial=0))
    return voice * np.float32(_VOICE_PEAK / peak) if peak else voice


def as_wav(samples: Samples, rate: int = RATE) -> bytes:
    file = io.BytesIO()
    fitted = samples if rate == RATE else refit(samples, RATE, rate)
    soundfile.write(file, np.clip(fitted, -1, 1), rate, "PCM_16", format="WAV")
    return file.getvalue()
