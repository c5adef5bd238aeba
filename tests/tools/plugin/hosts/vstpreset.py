"""vstpreset.py STATE FILE: wraps the state of eve.vst3 as a .vstpreset file."""
import struct
import sys

CLASS = b"".join(word[::-1] for word in (b"DPF ", b"clas", b"eveG", bytes(4)))
state = open(sys.argv[1], "rb").read()
with open(sys.argv[2], "wb") as preset:
    preset.write(b"VST3" + struct.pack("<i", 1) + CLASS.hex().upper().encode())
    preset.write(struct.pack("<q", 48 + len(state)) + state)
    preset.write(b"List" + struct.pack("<i", 1) + b"Comp" + struct.pack("<qq", 48, len(state)))
