// Files in and out.

const MOST_MEGABYTES = 250;
const MOST_MINUTES = 20;
const UNCOMPRESSED = ["RIFF", "RIFX", "RF64", "riff", "FORM", "caff", ".snd"];

export function isCurveFile(name: string): boolean {
  return /\.(txt|csv|tsv|srt|vtt|lrc|midi?|smf|ustx?|vsqx|vpr|textgrid)$/i.test(name);
}

export async function readFile(file: File): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size > MOST_MEGABYTES * 1e6)
    throw new Error(
      `${file.name}: larger than the ${MOST_MEGABYTES} MB that this page takes; use eve-morph`,
    );
  return new Uint8Array(await file.arrayBuffer());
}

function floatWav(audio: AudioBuffer): Uint8Array<ArrayBuffer> {
  const { length, numberOfChannels: channels, sampleRate: rate } = audio;
  const words = new Uint32Array(11 + length * channels);
  const word = (text: string): number =>
    new DataView(new TextEncoder().encode(text).buffer).getUint32(0, true);
  const size = 4 * length * channels;
  words.set([word("RIFF"), 36 + size, word("WAVE"), word("fmt "), 16, 3 | (channels << 16), rate]);
  words.set([4 * rate * channels, (4 * channels) | (32 << 16), word("data"), size], 7);
  const samples = new Float32Array(words.buffer, 44);
  for (let c = 0; c < channels; c++)
    audio.getChannelData(c).forEach((x, i) => (samples[i * channels + c] = x));
  return new Uint8Array(words.buffer);
}

/** The engine reads uncompressed audio itself. The browser decodes the rest, at the file's own rate. */
export async function readSound(file: File): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await readFile(file);
  if (UNCOMPRESSED.includes(String.fromCharCode(...bytes.subarray(0, 4)))) return bytes;
  const { parseBuffer } = await import("music-metadata");
  const undecodable = (): never => {
    throw new Error(`${file.name}: is not audio that this browser can decode; export it as WAV`);
  };
  const { format } = await parseBuffer(bytes, undefined, { skipCovers: true }).catch(undecodable);
  if ((format.duration ?? 0) > 60 * MOST_MINUTES)
    throw new Error(`${file.name}: longer than the ${MOST_MINUTES} minutes that this page takes`);
  const decode = async (): Promise<AudioBuffer> =>
    new OfflineAudioContext(1, 1, format.sampleRate ?? 0).decodeAudioData(bytes.buffer);
  return floatWav(await decode().catch(undecodable));
}

export function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
