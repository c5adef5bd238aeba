"""The public recordings that the measurements use. recordings.tsv says where each comes from."""

from __future__ import annotations

import csv
import hashlib
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from voicemeter import read_mono


@dataclass(frozen=True)
class Stretch:
    """A steady part of a recording. These values are model-labelled, from spectrograms."""

    file: str
    start_s: float
    end_s: float
    f0_hz: float  # glottal; 0 if pitchless
    order: int = 0  # 0 if there is no steady one

    def read(self) -> tuple[np.ndarray, int]:
        x, rate = read_mono(path(self.file))
        return x[int(self.start_s * rate) : int(self.end_s * rate)], rate


ROUGH = [
    Stretch("rough/berklee_kargyraa_2.mp3", 2.7, 6.0, 148, 2),
    Stretch("rough/freesound_stuxer_male_scream.mp3", 0.42, 1.15, 315),
    Stretch("rough/freesound_gabrielaupf_male_scream.mp3", 0.25, 1.0, 480),
    Stretch("rough/berklee_rebel_yell.mp3", 0.25, 1.15, 450),
    Stretch("rough/freedoom_player_yell.wav", 0.2, 0.75, 420),
    Stretch("rough/emvd_Singer13_DeathGrowl_Mid_a.wav", 0.2, 2.5, 0),
    Stretch("rough/emvd_Singer15_HardcoreScream_Mid_a.wav", 0.5, 3.6, 0),
    Stretch("rough/orks_a_from_car_rr1.wav", 0.4, 1.6, 0),
]
SINGERS = ["clean/sms_singing-female.wav", "clean/vocadito_10.wav", "clean/sms_vignesh.wav"]
TALKERS = [
    "clean/sms_speech-male.wav",
    "clean/vocadito_10.wav",
    "pairs/fabyol_jun_01.clean.wav",
    "pairs/fabyol_tony_352.clean.wav",
]


def listed() -> dict[str, str]:
    """Each file's SHA-256."""
    with Path(__file__).with_name("recordings.tsv").open(encoding="utf-8") as table:
        return {row["file"]: row["sha256"] for row in csv.DictReader(table, delimiter="\t")}


def named(prefix: str, suffix: str = "") -> list[str]:
    return [name for name in listed() if name.startswith(prefix) and name.endswith(suffix)]


def path(name: str) -> Path:
    return Path(os.environ["EVE_CORPUS"], name).resolve()


def check() -> None:
    """Stop if a recording is missing, and warn of one that is not the listed one."""
    advice = f"{Path(__file__).with_name('recordings.tsv')} says where to get the recordings"
    if not os.environ.get("EVE_CORPUS"):
        sys.exit(f"set EVE_CORPUS to their folder; {advice}")
    for name, checksum in listed().items():
        if not path(name).is_file():
            sys.exit(f"{path(name)} is missing; {advice}")
        if hashlib.sha256(path(name).read_bytes()).hexdigest() != checksum:
            print(f"{name} is not the listed file, so figures may differ", file=sys.stderr)
