// Serves the dropped files to Go, which on this platform asks for files as it would ask Node.

/** @typedef {(error: Error | null, result?: number | object) => void} Reply */

/** @param {string} path */
function normalise(path) {
  /** @type {string[]} */
  const parts = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/**
 * Makes some files all that there is to read.
 * @param {Map<string, Uint8Array>} files by path
 */
export function mount(files) {
  /** @type {Map<string, Set<string>>} */
  const folders = new Map([["", new Set()]]);
  for (const path of files.keys()) {
    path.split("/").forEach((name, depth, parts) => {
      const folder = parts.slice(0, depth).join("/");
      folders.set(folder, (folders.get(folder) ?? new Set()).add(name));
    });
  }
  const paths = [...folders.keys(), ...files.keys()];
  /** @type {Map<number, {path: string, position: number}>} */
  const open = new Map();
  let nextDescriptor = 3;

  /**
   * @param {string} path
   * @param {Reply} reply
   * @param {(path: string) => number | object} result
   */
  const ifExists = (path, reply, result) => {
    if (paths.includes(normalise(path))) reply(null, result(normalise(path)));
    else reply(Object.assign(new Error(path), { code: "ENOENT" }));
  };
  /** @type {(path: string, reply: Reply) => void} */
  const stat = (name, reply) => ifExists(name, reply, (path) => ({
    dev: 1, ino: 1 + paths.indexOf(path), mode: folders.has(path) ? 0o40555 : 0o100444, size: files.get(path)?.length ?? 0,
    nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 0, blocks: 0, atimeMs: 0, mtimeMs: 0, ctimeMs: 0, isDirectory: () => folders.has(path),
  }));
  const { fs, process } = /** @type {{fs: {constants: object}, process: object}} */ (/** @type {unknown} */ (globalThis));
  Object.assign(process, { cwd: () => "/" });
  Object.assign(fs.constants, { O_DIRECTORY: 0 });
  Object.assign(fs, {
    stat,
    lstat: stat,
    /** @type {(descriptor: number, reply: Reply) => void} */
    fstat: (descriptor, reply) => stat(open.get(descriptor)?.path ?? "", reply),
    /** @type {(path: string, reply: Reply) => void} */
    readdir: (name, reply) => ifExists(name, reply, (path) => [...(folders.get(path) ?? [])]),
    /** @type {(path: string, flags: number, mode: number, reply: Reply) => void} */
    open: (name, _flags, _mode, reply) => ifExists(name, reply, (path) => {
      open.set(nextDescriptor, { path, position: 0 });
      return nextDescriptor++;
    }),
    /** @type {(descriptor: number, reply: Reply) => void} */
    close: (descriptor, reply) => {
      open.delete(descriptor);
      reply(null);
    },
    /** @type {(descriptor: number, into: Uint8Array, offset: number, length: number, position: number | null, reply: Reply) => void} */
    read: (descriptor, into, offset, length, position, reply) => {
      const file = open.get(descriptor);
      const data = file && files.get(file.path);
      if (!data) return reply(Object.assign(new Error("not a file"), { code: "EISDIR" }));
      const start = position ?? file.position;
      const chunk = data.subarray(start, start + length);
      into.set(chunk, offset);
      if (position === null) file.position += chunk.length;
      reply(null, chunk.length);
    },
  });
}
