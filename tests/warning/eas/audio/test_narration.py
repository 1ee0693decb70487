import io
import re

import numpy as np
import pytest
import soundfile
from django.core.exceptions import ValidationError

from notifications.audio.recordings import store_recording
from tests.support.eas import Area, decoded, hum, need
from warning.eas.audio import narration
from warning.eas.audio.narration import narrate
from warning.eas.audio.waves import RATE


def recording(agency, seconds=2, rate=8000, channels=1, form=("WAV", "PCM_16")):
    file, samples = io.BytesIO(), np.tile(hum(seconds, rate)[:, None] / 10, channels)
    soundfile.write(file, samples, rate, form[1], format=form[0])
    return store_recording(agency, file.getvalue())


@pytest.fixture
def no_synthesizer(monkeypatch):
    monkeypatch.setattr(narration, "SYNTHESIZER", "a-synthesizer-that-is-not-installed")


@pytest.mark.parametrize(
    ("rate", "channels", "form"),
    [
        (8000, 1, ("WAV", "ULAW")),
        (11025, 1, ("WAV", "PCM_U8")),
        (48000, 2, ("WAVEX", "PCM_24")),
        (44100, 2, ("MP3", "MPEG_LAYER_III")),
    ],
)
def test_a_faint_recording_keeps_its_pitch_and_length_and_is_made_loud(
    agency, rate, channels, form
):
    voice = narrate("", "", "", recording(agency, 2, rate, channels, form)).samples

    assert np.abs(np.fft.rfft(voice, RATE * 4)).argmax() / 4 == pytest.approx(440, abs=1)
    assert len(voice) / RATE == pytest.approx(2.8, abs=0.1)
    assert np.abs(voice).max() == pytest.approx(0.8)


def test_the_two_sentences_count_towards_the_two_minutes(agency, plain_voice):
    with pytest.raises(ValidationError, match="runs 124 seconds, which is 4 over"):
        narrate("x" * 400, "", "x" * 400, recording(agency, 119))


def test_a_long_text_is_refused_saying_by_how_much_it_runs_over_when_spoken():
    need("espeak-ng")
    with pytest.raises(ValidationError) as refusal:
        narrate("Opening.", "Stay indoors and close all windows. " * 60, "Closing.", None)

    length, over = map(int, re.findall(r"\d+", refusal.value.message_dict["text"][0]))
    assert 0 < over == length - 120


def test_with_no_synthesizer_the_length_is_reckoned_from_the_words(no_synthesizer):
    with pytest.raises(ValidationError, match="31 over"):
        narrate("", "word " * 400, "", None)


def test_text_that_looks_like_an_option_or_phonemes_is_spoken_as_text():
    need("espeak-ng")
    assert len(narration.synthesize("--version")) > RATE / 2
    assert np.array_equal(
        narration.synthesize("[[gas]] leak"), narration.synthesize("((gas)) leak")
    )


def test_the_download_with_real_speech_decodes_also_over_a_telephone(api_as, small_plan):
    need("espeak-ng")
    message = Area(api_as, small_plan).send()

    wav = message.get("audio.wav").content

    assert decoded(wav) == decoded(wav, telephone=True) == [message.header, "NNNN"]
    assert 8 < message.voice_seconds < soundfile.info(io.BytesIO(wav)).duration - 8


def test_with_no_voice_the_download_says_so_and_the_call_speaks_between_the_tones(
    lima, monkeypatch
):
    monkeypatch.setattr(narration, "synthesize", lambda text: None)
    message = lima.send()
    lima.clock.advance(minutes=1)

    download, call = message.get("audio.wav"), lima.wimt.line.expect_call()

    assert (download.status_code, "espeak-ng" in download.json()["detail"]) == (409, True)
    call.expect_to_hear("we interrupt this program", "Chlorine leak", "this concludes")
    assert [decoded(part) for part in call.played] == [[message.header], ["NNNN"]]


def test_a_recording_with_no_synthesizer_is_downloaded_with_word_of_what_it_lacks(
    api_as, small_plan, no_synthesizer
):
    area = Area(api_as, small_plan)
    download = area.send(recording=recording(area.agency).pk).get("audio.wav")

    assert download.status_code == 200
    assert "opening and closing sentences are missing" in download["X-Audio-Missing"]
    assert "eas-no-voice" in [finding["code"] for finding in area.findings()]


def test_another_agencys_recording_is_refused(quiet_lima, agency):
    assert "recording" in quiet_lima.request(recording=recording(agency).pk).data
