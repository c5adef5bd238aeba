// Emscripten's loader for tools/web/*.c. web.h documents the calls.
declare module "eve-wasm" {
  export interface Wasm {
    HEAPU8: Uint8Array;
    HEAPF32: Float32Array;
    FS: {
      writeFile(path: string, bytes: Uint8Array): void;
      readFile(path: string): Uint8Array<ArrayBuffer>;
      readFile(path: string, options: { encoding: "utf8" }): string;
      rename(from: string, to: string): void;
      unlink(path: string): void;
    };
    ccall(name: string, result: "number", types: string[], values: unknown[]): number;
    ccall(name: string, result: "string", types: string[], values: unknown[]): string;
    _malloc(bytes: number): number;
    _free(address: number): void;
    _web_live_buffer(): number;
    _web_live_process(frames: number): void;
  }
  export default function load(options: {
    onProgress(share: number): void;
    instantiateWasm(
      imports: WebAssembly.Imports,
      done: (instance: WebAssembly.Instance) => void,
    ): void;
  }): Promise<Wasm>;
}
