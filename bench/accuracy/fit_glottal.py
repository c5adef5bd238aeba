"""Fit the weights of src/rough/glottal.c: fit_glottal.py CANDIDATES_PROGRAM

The cases are synthetic voices and altered copies of real ones. Each candidate pitch, and
"pitchless", gets odds from its features; the weights make the right reading likeliest. To judge
them, each real recording and each fifth of the synthetic voices is left out of the fit in turn.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from scipy import optimize, signal, special

import corpus
import testvoices
import voicemeter

RATE = 20000
RIGHT_WITHIN = 0.08
RIDGE = 0.5  # of 0.02, 0.1 and 0.5, the best on cases left out


@dataclass
class Case:
    kind: str
    source: str
    f0_hz: float
    x: np.ndarray


@dataclass
class Reading:
    case: Case
    features: np.ndarray  # a row for each candidate; the first, all 0, is "pitchless"
    right: np.ndarray


def altered(x: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """As a phone, a room, noise or a short recording would leave it."""
    noise = rng.standard_normal(len(x)) * x.std()
    room = np.r_[1, 0.03 * rng.standard_normal(4000) * np.exp(-np.arange(4000) / 800)]
    ways = [
        x,
        x + 0.1 * noise,
        x + 0.3 * noise,
        np.clip(x, -1.5 * x.std(), 1.5 * x.std()),
        signal.sosfilt(signal.butter(2, 300, "high", fs=RATE, output="sos"), x),
        signal.sosfilt(signal.butter(8, 3500, fs=RATE, output="sos"), x),
        signal.fftconvolve(x, room)[: len(x)],
        x[: RATE // 2],
    ]
    return np.asarray(ways[rng.integers(len(ways))])


def copies(kind: str, stretch: corpus.Stretch, n: int, rng: np.random.Generator) -> Iterator[Case]:
    x, rate = stretch.read()
    for speed in 2 ** rng.uniform(-7 / 12, 7 / 12, n):
        if stretch.f0_hz == 0 or 60 < stretch.f0_hz * speed < 1300:
            moved = signal.resample(x, int(len(x) * RATE / rate / speed))[: int(1.2 * RATE)]
            yield Case(kind, stretch.file, stretch.f0_hz * speed, altered(moved, rng))


def held_note(name: str) -> corpus.Stretch:
    """The 0.6 s in which Praat's pitch moves least."""
    x, rate = voicemeter.read_mono(corpus.path(name))
    windows = np.lib.stride_tricks.sliding_window_view(
        voicemeter.praat_f0(x, rate)[:: rate // 100], 60
    )
    first = int(
        np.argmin(
            windows.max(axis=1) / (windows.min(axis=1) + 1e-9) + (windows.min(axis=1) == 0) * 1e12
        )
    )
    return corpus.Stretch(name, first / 100, first / 100 + 0.6, float(windows[first].mean()))


def synthetic(index: int, rng: np.random.Generator) -> Case:
    order = int(rng.choice([0, 0, 2, 2, 2, 3, 4, 5, 6]))
    hz = float(np.exp(rng.uniform(np.log(max(70, 45 * order)), np.log(700))))
    f0 = testvoices.pitch_curve(hz, 1, rng.uniform(0, 40), rate=RATE)
    vowel = str(rng.choice(list(testvoices.VOWELS)))
    x = testvoices.vowel(f0, vowel, order, rng.uniform(0.3, 0.9), rate=RATE)
    x += 0.01 * x.std() * rng.standard_normal(len(x))
    kind = {0: "Synthetic, clean", 2: "Synthetic, order 2"}.get(order, "Synthetic, orders 3 to 6")
    return Case(kind, f"synthetic {index % 5}", hz, altered(x, rng))


def make_cases() -> list[Case]:
    rng = np.random.default_rng(1)
    cases = [synthetic(index, rng) for index in range(360)]
    for stretch in corpus.ROUGH:
        cases += copies("Rough, with a pitch" if stretch.f0_hz else "Pitchless", stretch, 30, rng)
    for name in corpus.named("clean/") + corpus.named("pitch/", ".wav"):
        if "speech" not in name:
            cases += copies("Clean", held_note(name), 10, rng)
    return cases


def read(program: str, cases: list[Case]) -> tuple[np.ndarray, list[Reading]]:
    """The weights in use, and each case's candidates."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, f"{index}.wav")) for index in range(len(cases))]
        for path, case in zip(paths, cases, strict=True):
            soundfile.write(path, 0.5 * case.x / np.abs(case.x).max(), RATE, subtype="FLOAT")
        first, *rest = subprocess.check_output([program, *paths], text=True).split("recording")
    weights, readings = np.array(first.split(), float), []
    for case, text in zip(cases, rest, strict=True):
        rows = np.array(text.split(), float).reshape(-1, len(weights) + 1)
        rows = np.vstack([np.zeros(len(weights) + 1), rows])
        right = np.abs(rows[:, 0] - case.f0_hz) <= RIGHT_WITHIN * case.f0_hz
        readings.append(Reading(case, rows[:, 1:], right))
    return weights, readings


def fit(readings: list[Reading]) -> np.ndarray:
    readings = [r for r in readings if r.right.any()]
    most = max(len(r.right) for r in readings)
    x = np.array([np.pad(r.features, ((0, most - len(r.right)), (0, 0))) for r in readings])
    there = np.array([np.arange(most) < len(r.right) for r in readings])
    right = np.array([np.pad(r.right, (0, most - len(r.right))) for r in readings])

    def cost(weights: np.ndarray) -> tuple[float, np.ndarray]:
        of_all, of_right = (np.where(mask, x @ weights, -np.inf) for mask in (there, right))
        loss = np.sum(special.logsumexp(of_all, axis=1) - special.logsumexp(of_right, axis=1))
        pull = special.softmax(of_all, axis=1) - special.softmax(of_right, axis=1)
        return loss + RIDGE * weights @ weights, np.einsum(
            "rc,rcf->f", pull, x
        ) + 2 * RIDGE * weights

    return np.asarray(optimize.minimize(cost, np.zeros(x.shape[2]), jac=True).x)


def hits(readings: list[Reading], weights: np.ndarray) -> np.ndarray:
    return np.array([r.right[np.argmax(r.features @ weights)] for r in readings])


def hits_left_out(readings: list[Reading]) -> np.ndarray:
    sources, found = np.array([r.case.source for r in readings]), np.zeros(len(readings), bool)
    for source in set(sources):
        weights = fit([r for r in readings if r.case.source != source])
        found[sources == source] = hits(readings, weights)[sources == source]
    return found


def report(in_use: np.ndarray, readings: list[Reading]) -> None:
    columns = [np.ones(len(readings)), hits(readings, in_use), hits_left_out(readings)]
    print("| Cases | Count | Right, as built | Right, when left out of the fit |")
    print("|---|---|---|---|")
    kinds = np.array([r.case.kind for r in readings])
    for kind in sorted(set(kinds)):
        print(f"| {kind} |", " | ".join(str(int(c[kinds == kind].sum())) for c in columns), "|")
    print("\nFitted weights:", ", ".join(f"{w:.2f}" for w in fit(readings)))


if __name__ == "__main__":
    corpus.check()
    report(*read(sys.argv[1], make_cases()))
