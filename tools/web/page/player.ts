// Plays the vocal in short pieces that the worker renders just ahead, so a change is soon heard.
import type { Studio } from "./studio";
import type { Vocal } from "./types";

const PIECE_S = 0.1;
const AHEAD_S = 0.22;
const LEAD_S = 0.03;
const SWITCH_S = 0.005;

interface Piece {
  /** On the context's clock, and in the vocal. */
  at: number;
  frame: number;
  sources: AudioBufferSourceNode[];
}

export class Player {
  /** The part to repeat, in seconds; undefined to stop at the end. */
  loop: [number, number] | undefined;
  onStop: (error?: unknown) => void = () => undefined;

  private context: AudioContext | undefined;
  private gains: GainNode[] = [];
  private pieces: Piece[] = [];
  private clean = false;
  private frame = 0;
  /** Counts the runs, so that one that has been stopped can tell; 0 while none plays. */
  private run = 0;
  private runs = 0;

  constructor(
    private studio: Studio,
    private vocal: Vocal,
  ) {}

  get playing(): boolean {
    return this.run !== 0;
  }

  get time(): number {
    const now = this.context?.currentTime ?? 0;
    const piece = this.pieces.findLast((p) => p.at <= now) ?? this.pieces[0];
    if (!piece) return this.frame / this.vocal.rate;
    const seconds = piece.frame / this.vocal.rate + Math.min(Math.max(now - piece.at, 0), PIECE_S);
    return Math.min(seconds, this.vocal.frames / this.vocal.rate);
  }

  hearClean(clean: boolean): void {
    this.clean = clean;
    for (const [i, { gain, context }] of this.gains.entries())
      gain.setTargetAtTime(Number(i === Number(clean)), context.currentTime, SWITCH_S);
  }

  seek(seconds: number): void {
    const wasPlaying = this.playing;
    this.pause();
    this.frame = Math.min(Math.max(Math.round(seconds * this.vocal.rate), 0), this.vocal.frames);
    if (wasPlaying) this.play();
  }

  play(): void {
    if (this.playing) return;
    if (this.frame >= this.vocal.frames) this.frame = 0;
    this.pump((this.run = ++this.runs)).catch((error: unknown) => {
      this.pause();
      this.onStop(error);
    });
  }

  pause(): void {
    this.frame = Math.round(this.time * this.vocal.rate);
    for (const source of this.pieces.flatMap((p) => p.sources)) source.stop();
    this.pieces = [];
    this.run = 0;
  }

  close(): void {
    this.pause();
    void this.context?.close();
  }

  /** At the vocal's own rate, so that the pieces join sample to sample. */
  private open(): AudioContext {
    const context = new AudioContext({ sampleRate: this.vocal.rate });
    this.gains = [!this.clean, this.clean].map((on) => new GainNode(context, { gain: Number(on) }));
    for (const gain of this.gains) gain.connect(context.destination);
    return context;
  }

  private schedule(
    context: AudioContext,
    planes: Float32Array<ArrayBuffer>,
    length: number,
    at: number,
  ): void {
    const { channels, rate } = this.vocal;
    const sources = this.gains.map((gain, side) => {
      const buffer = new AudioBuffer({ length, numberOfChannels: channels, sampleRate: rate });
      for (let c = 0; c < channels; c++)
        buffer.copyToChannel(planes.subarray((side * channels + c) * length), c);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(gain);
      source.start(at);
      return source;
    });
    this.pieces = [...this.pieces.slice(-8), { at, frame: this.frame, sources }];
  }

  private async pump(run: number): Promise<void> {
    const context = (this.context ??= this.open());
    const { channels, frames, rate } = this.vocal;
    await context.resume();
    let clockFrame = 0;
    while (this.run === run) {
      const [first, end] = this.loop?.map((s) => Math.min(Math.round(s * rate), frames)) ?? [];
      if (first !== undefined && first < frames && this.frame >= (end ?? frames))
        this.frame = first;
      const length = Math.min(Math.round(PIECE_S * rate), (end ?? frames) - this.frame);
      const ahead = clockFrame / rate - context.currentTime;
      if (length <= 0 && ahead <= 0) {
        this.pause();
        this.frame = 0;
        this.onStop();
      } else if (length <= 0 || ahead > AHEAD_S) {
        await new Promise((resolve) => setTimeout(resolve, 20));
      } else {
        const planes = await this.studio.run("play", this.frame, length, channels);
        if (this.run !== run) return;
        if (clockFrame < context.currentTime * rate)
          clockFrame = Math.ceil((context.currentTime + LEAD_S) * rate);
        this.schedule(context, planes, length, clockFrame / rate);
        clockFrame += length;
        this.frame += length;
      }
    }
  }
}
