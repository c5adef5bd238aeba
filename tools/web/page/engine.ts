// The C engine behind typed calls. The worker and the microphone's worklet each hold one.
import load, { type Wasm } from "eve-wasm";

/** All that the engine needs to know of an edit. */
export interface Choices {
  model: string;
  style: string;
  amount: number;
  seed: number;
  params: Record<string, number>;
  /** The text of a curve file; "" to growl everywhere. */
  where: string;
}

export class Engine {
  private constructor(readonly wasm: Wasm) {}

  static async start(code: BufferSource, onProgress: (share: number) => void): Promise<Engine> {
    const compiled = new WebAssembly.Module(code);
    const instantiateWasm = (
      imports: WebAssembly.Imports,
      done: (made: WebAssembly.Instance) => void,
    ): void => done(new WebAssembly.Instance(compiled, imports));
    return new Engine(await load({ onProgress, instantiateWasm }));
  }

  /** Throws the engine's own message if the call fails. */
  call(name: string, ...values: (string | number | boolean)[]): number {
    const result = this.wasm.ccall(
      `web_${name}`,
      "number",
      values.map((value) => typeof value),
      values,
    );
    if (!result) throw new Error(this.wasm.ccall("web_error", "string", [], []));
    return result;
  }

  report<T>(name: string, ...values: (string | number)[]): T {
    this.call(name, ...values);
    return JSON.parse(this.wasm.FS.readFile("report.json", { encoding: "utf8" })) as T;
  }

  addStyle(name: string, bytes: Uint8Array): void {
    const address = this.wasm._malloc(bytes.length);
    if (!address) throw new Error("out of memory");
    this.wasm.HEAPU8.set(bytes, address);
    try {
      this.call("add_style", name, address, bytes.length);
    } finally {
      this.wasm._free(address);
    }
  }

  choose({ model, style, amount, seed, where, params }: Choices): void {
    this.call("choose", model, style, amount, seed, where);
    for (const [name, value] of Object.entries(params)) this.call("set_param", name, value);
  }
}
