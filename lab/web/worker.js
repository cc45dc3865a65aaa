// The worker: it starts the Go program with its first job, and passes each job on.
import { mount } from "./disk.js";
import { loadMethod, runMethod } from "./method.js";
/** @import { Oracle } from "./method.js" */
/** @import { Job } from "./types.js" */

/**
 * Go's own script adds the class, and the program the function.
 * @typedef {{Go: new () => {importObject: WebAssembly.Imports, exit: (code: number) => void, run: (instance: WebAssembly.Instance) => void},
 *   goShow: (request: string, host: object) => void}} GoScope
 */
const goScope = /** @type {GoScope} */ (/** @type {unknown} */ (globalThis));
const send = self.postMessage.bind(self);

self.onmessage = async (/** @type {MessageEvent<Job>} */ { data: job }) => {
  if (job.program) {
    mount(job.disk ?? new Map());
    const go = new goScope.Go();
    go.exit = () => send(null);
    go.run(await WebAssembly.instantiate(job.program, go.importObject));
  }
  const method = job.code === undefined ? "" : await loadMethod(job.code);
  goScope.goShow(JSON.stringify(job.request), {
    answer: (/** @type {string} */ view) => send(view),
    progress: (/** @type {number} */ share) => send(share),
    script: (/** @type {Oracle} */ oracle) => runMethod(method, oracle),
  });
};
