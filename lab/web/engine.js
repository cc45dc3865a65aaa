// Runs the Go program in workers. Each panel has its own, so that a long run holds up no other.
import { find } from "./dom.js";
/** @import { Job, Request, View } from "./types.js" */

/** @type {{worker: string, example: string, opening: View}} */
export const parcel = JSON.parse(find("#parcel").textContent ?? "");

/** The dropped files, by path. A drop replaces the map, which tells each engine to start afresh. */
export const dropped = { disk: /** @type {Map<string, Uint8Array>} */ (new Map()) };

const workerURL = URL.createObjectURL(new Blob([parcel.worker], { type: "text/javascript" }));

// The program stands last in the file, so that the first picture need not wait for it.
const program = new Promise((loaded) => addEventListener("DOMContentLoaded", loaded)).then(async () => {
  const text = atob(find("#program").textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
});

export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  #disk = dropped.disk;
  /** @type {(view: View | undefined) => void} */
  #settle = () => {};
  #stops = 0;

  /**
   * Answers one request at a time. It gives undefined if it is stopped.
   * @param {Omit<Request, "files"> & {files?: string[]}} request
   * @param {(share: number) => void} progress
   * @param {string} [code] the reader's method
   * @returns {Promise<View | undefined>}
   */
  async ask(request, progress, code) {
    if (this.#disk !== dropped.disk) this.stop();
    const stops = this.#stops;
    /** @type {Job} */
    const job = { request: { files: [...dropped.disk.keys()], ...request }, code };
    if (!this.#worker) {
      try {
        job.program = await program;
      } catch (error) {
        return { error: `This browser cannot run the lab. Try a newer one. (${error})` };
      }
      if (stops !== this.#stops) return undefined;
      job.disk = this.#disk = dropped.disk;
      this.#worker = new Worker(workerURL);
    }
    const worker = this.#worker;
    return new Promise((resolve) => {
      this.#settle = resolve;
      const breakDown = (/** @type {string} */ cause) => {
        resolve({ error: `The run broke down: ${cause}` });
        this.stop();
      };
      worker.onerror = (event) => breakDown(event.message);
      worker.onmessage = ({ data }) => {
        if (data === null) breakDown("the program ended, perhaps for lack of memory, or in a recursion that went too deep.");
        else if (typeof data === "number") progress(data);
        else resolve(JSON.parse(data));
      };
      worker.postMessage(job);
    });
  }

  /** Ends the worker, which nothing that runs in it can resist. */
  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#stops++;
    this.#settle(undefined);
  }
}
