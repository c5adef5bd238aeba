"""Print the main tables of docs/measurements.md: accuracy.py [TABLE]...

The commands come from PATH, the recordings from EVE_CORPUS, and the styles from EVE_DB. Everything
is measured by voicemeter.py, which shares no code with eve.
"""

from __future__ import annotations

import functools
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import soundfile

import corpus
import voicemeter

STYLES = ["growl", "distortion", "rattle", "throat", "fry", "breathy", "yell", "scream", "grunt"]
MODELS = [f"eve-{name}" for name in ("rattle", "distortion", "growl", "grunt", "scream")]
MODELS += ["angus", "octave-rough", "subharmonic"]
QUALITIES: dict[str, list[str]] = {"Studio": [], "Live": ["--live"]}
BANDS = "Roughness at 0-1, 1-2, 2-4, 4-8 kHz"


@dataclass
class Voice:
    x: np.ndarray
    rate: int
    f0: np.ndarray

    def morphed(self, *options: str) -> np.ndarray:
        soundfile.write("in.wav", self.x, self.rate, subtype="FLOAT")
        run("eve-morph", "--force", *options, "in.wav", "out.wav")
        return voicemeter.read_mono("out.wav")[0]

    def change(self, *options: str) -> dict:
        return voicemeter.compare(self.x, self.morphed(*options), self.rate, self.f0)


def run(*command: object) -> None:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)


@functools.cache
def voice(name: str) -> Voice:
    """The first five seconds, with 10 dB of headroom."""
    x, rate = voicemeter.read_mono(corpus.path(name))
    x = x[: 5 * rate] * (0.3 / np.abs(x).max())
    return Voice(x, rate, voicemeter.track(x, rate))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"## {title}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def spaced(values: Iterable[float]) -> str:
    return " ".join(f"{value:.1f}" for value in values)


def pitch_of(stretch: corpus.Stretch, x: np.ndarray, rate: int) -> np.ndarray:
    """A pitchless sound is measured in bands of an arbitrary width."""
    if not stretch.f0_hz:
        return np.full(len(x), 150.0)
    return voicemeter.track(x, rate, stretch.f0_hz, max(stretch.order, 1))


def character_of(stretch: corpus.Stretch, x: np.ndarray, rate: int) -> tuple[np.ndarray, int]:
    found = voicemeter.harmonics(x, rate, pitch_of(stretch, x, rate))
    return np.array(voicemeter.roughness_profile(found)), voicemeter.subharmonic_order(found)


def bounds(stretch: corpus.Stretch) -> list[object]:
    return ["--start", stretch.start_s, "--end", stretch.end_s, "--f0", stretch.f0_hz or "none"]


def morph() -> None:
    wanted = []
    for index, stretch in enumerate(corpus.ROUGH):
        run(
            "eve-db-add",
            "--db",
            "real.db",
            "--style",
            f"s{index}",
            *bounds(stretch),
            corpus.path(stretch.file),
        )
        wanted.append(character_of(stretch, *stretch.read())[0])

    def row(quality: str) -> list[str]:
        errors = []
        for index, roughness in enumerate(wanted):
            for name in corpus.SINGERS:
                c = voice(name).change(
                    "--db", "real.db", "--style", f"s{index}", *QUALITIES[quality]
                )
                texture = np.nanmean(np.abs(c["roughness_after_db"] - roughness))
                errors.append(
                    [texture, c["timbre_error_db"], abs(c["level_db"]), c["worst_100ms_level_db"]]
                )
        figures = [*np.mean(errors, axis=0)[:2], *np.max(errors, axis=0)[2:]]
        return [quality, *(f"{db:.2f} dB" for db in figures)]

    headings = ["", "Texture", "Timbre", "Level", "Short-term level"]
    print_table("The morph with real growls", headings, map(row, QUALITIES))


def pitch_kept(clean: Voice, y: np.ndarray) -> float:
    """The share of the voiced time in which Praat finds the same pitch."""
    sung = clean.f0 > 0
    found = np.maximum(voicemeter.praat_f0(y, clean.rate)[sung], 1)
    return float(np.mean(np.abs(np.log2(found / clean.f0[sung])) < 50 / 1200))


def print_sounds(title: str, option: str, names: list[str]) -> None:
    def row(name: str) -> list[str]:
        outputs = [(v, v.morphed(option, name)) for v in map(voice, corpus.SINGERS)]
        changes = [voicemeter.compare(v.x, y, v.rate, v.f0) for v, y in outputs]
        return [
            f"`{name}`",
            spaced(np.mean([c["roughness_after_db"] for c in changes], axis=0)),
            f"{np.mean([pitch_kept(v, y) for v, y in outputs]):.0%}",
            f"{np.mean([c['timbre_error_db'] for c in changes]):.1f} dB",
            f"{max(abs(c['level_db']) for c in changes):.2f} dB",
        ]

    print_table(title, ["", BANDS, "Praat's pitch kept", "Timbre", "Level"], map(row, names))


def styles() -> None:
    print_sounds("The installed styles", "--style", STYLES)


def models() -> None:
    print_sounds("The parametric models", "--model", MODELS)


def coverage(clean: Voice, y: np.ndarray) -> float:
    """The share of the voiced 20 ms steps in which the change is within 6 dB of the voice."""
    step = clean.rate // 50

    def power(x: np.ndarray) -> np.ndarray:
        return np.asarray(np.mean(x[: len(x) // step * step].reshape(-1, step) ** 2, axis=1))

    sung, change = power(clean.x), power(y - clean.x)
    voiced = (clean.f0[step // 2 :: step][: len(sung)] > 0) & (sung > sung.max() / 1000)
    return float(np.mean(change[voiced] > sung[voiced] / 4))


def words() -> None:
    def row(quality: str) -> list[str]:
        voices = map(voice, corpus.TALKERS)
        outputs = [(v, v.morphed("--style", "grunt", *QUALITIES[quality])) for v in voices]
        jumps = [
            voicemeter.compare(v.x, y, v.rate, v.f0)["worst_100ms_level_db"] for v, y in outputs
        ]
        return [
            quality,
            f"{np.mean([coverage(v, y) for v, y in outputs]):.0%}",
            f"{max(jumps):.1f} dB",
        ]

    print_table("Quick syllables", ["", "Growled", "Short-term level"], map(row, QUALITIES))


def pitch_scores(name: str) -> list[float]:
    wav = corpus.path(name)
    times, wanted = np.loadtxt(wav.with_suffix(".f0.csv"), delimiter=",", unpack=True)
    run("eve-analyze", "--pitch", "f0.csv", wav)
    our_times, ours = np.loadtxt("f0.csv", delimiter=",", skiprows=1, unpack=True)
    x, rate = voicemeter.read_mono(wav)
    tracks = [
        ours[np.searchsorted((our_times[1:] + our_times[:-1]) / 2, times)],
        voicemeter.praat_f0(x, rate).take((times * rate).astype(int), mode="clip"),
    ]
    octaves = np.log2(np.maximum(tracks, 1) / np.maximum(wanted, 1))
    return list(np.mean(np.abs(octaves) < 50 / 1200, axis=1))


def pitch() -> None:
    names = corpus.named("pitch/", ".wav")
    scores = np.mean([pitch_scores(name) for name in names], axis=0)
    row = [str(len(names)), *(f"{score:.1%}" for score in scores)]
    print_table("Pitch tracking", ["Recordings", "eve", "Praat"], [row])


def resynthesis() -> None:
    def rebuilt(stretch: corpus.Stretch, roughness: float) -> tuple[np.ndarray, int]:
        options = ["--resynth", "again.wav", "--roughness", roughness, *bounds(stretch)[:4]]
        run("eve-analyze", *options, corpus.path(stretch.file))
        return character_of(stretch, *voicemeter.read_mono("again.wav"))

    def row(stretch: corpus.Stretch) -> list[str]:
        (before, order), (after, new_order) = (
            character_of(stretch, *stretch.read()),
            rebuilt(stretch, 1),
        )
        smoothed = f"{rebuilt(stretch, 0)[0][0] - before[0]:.0f} dB"
        name = os.path.splitext(os.path.basename(stretch.file))[0]
        return [name, spaced(before), spaced(after), f"{order}, {new_order}", smoothed]

    headings = ["Recording", BANDS, "Rebuilt", "Order before, after", "0-1 kHz at `--roughness 0`"]
    print_table("Resynthesis", headings, (row(s) for s in corpus.ROUGH if s.f0_hz))


TABLES: list[Callable[[], None]] = [morph, styles, models, words, pitch, resynthesis]

if __name__ == "__main__":
    corpus.check()
    os.environ["EVE_CORPUS"] = str(corpus.path(""))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for table in TABLES:
            if table.__name__ in sys.argv[1:] or len(sys.argv) == 1:
                table()
