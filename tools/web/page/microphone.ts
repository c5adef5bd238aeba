// Singing through the engine, live.
import type { Choices } from "./engine";
import type { Order } from "./microphone-worklet";
import type { Studio } from "./studio";

/** The browser's own treatment of speech would fight a singer. */
const RAW = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

export class Microphone {
  private sent = new Set<string>();
  private latest: Promise<void> = Promise.resolve();

  private constructor(
    private studio: Studio,
    private stream: MediaStream,
    private context: AudioContext,
    private node: AudioWorkletNode,
    private meter: AnalyserNode,
  ) {}

  static async start(studio: Studio, onError: (error: Error) => void): Promise<Microphone> {
    if (!isSecureContext)
      throw new Error("a browser gives the microphone only to https pages and to localhost");
    const stream = await navigator.mediaDevices
      .getUserMedia({ audio: RAW })
      .catch((error: Error) => {
        throw new Error(`the microphone could not be opened: ${error.message}`);
      });
    const context = new AudioContext({ latencyHint: "interactive" });
    await context.audioWorklet.addModule("microphone-worklet.js");
    const node = new AudioWorkletNode(context, "growler", {
      channelCount: 1,
      channelCountMode: "explicit",
      processorOptions: { code: studio.code },
    });
    node.port.onmessage = ({ data }: MessageEvent<string>): void => onError(new Error(data));
    const meter = new AnalyserNode(context);
    context
      .createMediaStreamSource(stream)
      .connect(node)
      .connect(meter)
      .connect(context.destination);
    return new Microphone(studio, stream, context, node, meter);
  }

  /** Regions belong to the vocal, so here it growls everywhere. */
  choose(choices: Choices): Promise<void> {
    const next = async (): Promise<void> => {
      const order: Order = { choices: { ...choices, where: "" } };
      if (choices.style && !this.sent.has(choices.style))
        order.style = await this.studio.load(choices.style);
      this.sent.add(choices.style);
      this.node.port.postMessage(order);
    };
    return (this.latest = this.latest.then(next, next));
  }

  /** Of what comes out, from 0 to 1. */
  get peak(): number {
    const samples = new Float32Array(this.meter.fftSize);
    this.meter.getFloatTimeDomainData(samples);
    return samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  }

  stop(): void {
    for (const track of this.stream.getTracks()) track.stop();
    void this.context.close();
  }
}
