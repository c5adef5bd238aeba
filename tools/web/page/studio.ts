// The page's side of the worker, and the styles that it has been given.
import type { Choices } from "./engine";
import type { Model, Style } from "./types";
import type { Jobs } from "./worker";

interface Answer {
  id?: number;
  result?: unknown;
  error?: string;
  share?: number;
}

export async function fetchBytes(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`${path} could not be fetched; check the connection and try again`);
  return new Uint8Array(await response.arrayBuffer());
}

export class Studio {
  models: Model[] = [];
  styles: Style[] = [];
  code = new ArrayBuffer(0);
  onProgress: (share: number) => void = () => undefined;

  private worker = new Worker("worker.js", { type: "module" });
  private waiting = new Map<number, (answer: Answer) => void>();
  private nextId = 0;
  private bytes = new Map<string, Promise<Uint8Array>>();

  async start(): Promise<void> {
    this.worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
      if (data.id === undefined) return this.onProgress(data.share ?? 0);
      this.waiting.get(data.id)?.(data);
      this.waiting.delete(data.id);
    };
    const [code, styles] = await Promise.all([fetchBytes("eve.wasm"), fetchBytes("styles.json")]);
    this.code = code.buffer;
    this.styles = JSON.parse(new TextDecoder().decode(styles)) as Style[];
    this.models = await this.run("start", this.code);
  }

  run<J extends keyof Jobs>(
    job: J,
    ...values: Parameters<Jobs[J]>
  ): Promise<Awaited<ReturnType<Jobs[J]>>> {
    return new Promise((resolve, reject) => {
      this.waiting.set(this.nextId, ({ result, error }) =>
        error === undefined
          ? resolve(result as Awaited<ReturnType<Jobs[J]>>)
          : reject(new Error(error)),
      );
      this.worker.postMessage({ id: this.nextId++, job, values });
    });
  }

  model(name: string): Model {
    const found = this.models.find((model) => model.name === name);
    if (!found) throw new Error(`there is no model '${name}'`);
    return found;
  }

  style(name: string): Style | undefined {
    return this.styles.find((style) => style.name === name.toLowerCase());
  }

  has(name: string): boolean {
    return this.bytes.has(name);
  }

  /** Fetches the style the first time, unless its bytes are given. */
  load(name: string, given?: Uint8Array): Promise<Uint8Array> {
    let loading = this.bytes.get(name);
    if (!loading) {
      loading = (async (): Promise<Uint8Array> => {
        const bytes = given ?? (await fetchBytes(`styles/${name}.evestyle`));
        await this.run("addStyle", name, bytes);
        return bytes;
      })();
      this.bytes.set(name, loading);
      loading.catch(() => this.bytes.delete(name));
    }
    return loading;
  }

  private latest: Promise<void> = Promise.resolve();

  /** Hand the choices over, after those before them and once their styles are there. */
  choose(choices: Choices, styles: string[]): Promise<void> {
    const next = async (): Promise<void> => {
      await Promise.all(styles.map((name) => this.load(name)));
      await this.run("choose", choices);
    };
    return (this.latest = this.latest.then(next, next));
  }
}
