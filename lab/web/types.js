// The messages of package panels, which documents them. Only the type checker reads this file.

/** @typedef {Record<string, string>} State */
/** @typedef {{panel: string, state: State, files: string[], run?: boolean, save?: boolean}} Request */
/**
 * @typedef {{kind: string, key: string, label: string, values?: string[], labels?: string[], index: number,
 *   text: string, hint?: string, sets?: State, clears?: string[]}} Control
 */
/** @typedef {{label: string, colour: string, dashes: string, width: number}} Key */
/**
 * @typedef {{title: string, span: number, width: number, height: number, shapes: string[][], legend: Key[],
 *   drag?: {across: string, up: string, box: number[]}}} Figure
 */
/** @typedef {{label: string, value: string, note: string, alarm: boolean}} Fact */
/** @typedef {{task: string, hint: string, met: boolean}} Challenge */
/**
 * @typedef {{controls?: Control[], figures?: Figure[], facts?: Fact[], table?: string[][], challenges?: Challenge[],
 *   commands?: string[], warnings?: string[], error?: string, data?: string, use?: State}} View
 */
/** @typedef {{request: Request, code?: string, program?: WebAssembly.Module, disk?: Map<string, Uint8Array>}} Job */

export {};
