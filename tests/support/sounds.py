"""Audio files made on the spot."""

import io

import numpy as np
import soundfile


def tone(seconds=1.0, format="WAV", subtype=None, loudness=0.3, rate=8000, phases=(1,)):
    wave = loudness * np.sin(2 * np.pi * 440 * np.arange(int(seconds * rate)) / rate)
    file = io.BytesIO()
    soundfile.write(file, np.outer(wave, phases), rate, subtype, format=format)
    return file.getvalue()
