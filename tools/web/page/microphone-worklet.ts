// The engine on the browser's audio thread.
import { Engine, type Choices } from "./engine";

export interface Order {
  choices: Choices;
  /** The bytes of its style, the first time that one is used. */
  style?: Uint8Array;
}

class Growler extends AudioWorkletProcessor {
  private engine: Engine | undefined;
  private last: Choices | undefined;

  constructor({ processorOptions }: { processorOptions: { code: ArrayBuffer } }) {
    super();
    const starting = Engine.start(processorOptions.code, () => undefined);
    this.port.onmessage = ({ data }: MessageEvent<Order>): void => {
      starting
        .then((engine) => this.obey(engine, data))
        .catch((error: Error) => this.port.postMessage(error.message));
    };
  }

  private obey(engine: Engine, { choices, style }: Order): void {
    if (style) engine.addStyle(choices.style, style);
    engine.choose(choices);
    const unset = Object.keys(this.last?.params ?? {}).some((name) => !(name in choices.params));
    engine.call("live_apply", sampleRate, unset || choices.model !== this.last?.model);
    [this.engine, this.last] = [engine, choices];
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const [input, output, wasm] = [inputs[0]?.[0], outputs[0]?.[0], this.engine?.wasm];
    if (!input || !output || !wasm) return true;
    const first = wasm._web_live_buffer() / Float32Array.BYTES_PER_ELEMENT;
    wasm.HEAPF32.set(input, first);
    wasm._web_live_process(input.length);
    output.set(wasm.HEAPF32.subarray(first, first + input.length));
    return true;
  }
}

registerProcessor("growler", Growler as AudioWorkletProcessorConstructor);
