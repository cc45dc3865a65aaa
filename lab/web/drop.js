// Takes the files that are dropped on the page, or chosen. They stay in the browser's memory.
import { find } from "./dom.js";

/** @typedef {[path: string, file: File]} Found */

/** @type {(file: File) => Promise<Found[]>} */
const alone = async (file) => [[file.name, file]];

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Found[]>}
 */
async function filesBelow(entry) {
  if (entry.isFile) {
    return [[entry.fullPath.slice(1), await new Promise((found, failed) => /** @type {FileSystemFileEntry} */ (entry).file(found, failed))]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((found, failed) => reader.readEntries(found, failed));
    if (batch.length === 0) return files;
    for (const child of batch) if (!child.name.startsWith(".")) files.push(...(await filesBelow(child)));
  }
}

/**
 * @param {(files: Map<string, Uint8Array>) => void} take
 * @param {(complaint: string) => void} complain
 */
export function acceptFiles(take, complain) {
  const mostBytes = 256 << 20;
  /** @param {Promise<Found[]>[]} batches */
  const read = async (batches) => {
    try {
      const found = (await Promise.all(batches)).flat();
      if (found.reduce((sum, [, file]) => sum + file.size, 0) > mostBytes) throw new Error("they are larger than 256 MiB in all");
      const files = new Map();
      for (const [path, file] of found) files.set(path, new Uint8Array(await file.arrayBuffer()));
      if (files.size > 0) take(files);
    } catch (error) {
      complain(`The files could not be read. ${error}`);
    }
  };
  const picker = /** @type {HTMLInputElement} */ (find("#picker"));
  find("#open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    await read([...(picker.files ?? [])].map(alone));
    picker.value = "";
  });
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    const items = [...(event.dataTransfer?.items ?? [])].filter((item) => item.kind === "file");
    if (items.length === 0) return;
    event.preventDefault();
    read(items.map(async (item) => {
      const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
      if (entry?.isDirectory) return filesBelow(entry);
      return file ? alone(file) : [];
    }));
  });
}
