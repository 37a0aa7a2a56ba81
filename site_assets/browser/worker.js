// Runs Python away from the page, so that typing never waits for it. See engine.js.

/** @type {import("./types.js").Runtime} */
let runtime;
/** @type {RequestCache} */
let cacheMode;
/** @type {Promise<{pyodide: import("pyodide").PyodideAPI, handle: (text: string) => string}>} */
let python;
let hasWorkbookModules = false;

const networkFetch = fetch.bind(self);

/**
 * A private window's HTTP cache will not hold a file as large as the WebAssembly, so it gets a
 * cache of its own, where the browser allows one.
 * @param {URL} address
 */
async function fetchAndKeep(address) {
  const shelf = await self.caches?.open(`calc-core:${runtime.root}`).catch(() => {});
  const kept = cacheMode !== "reload" && (await shelf?.match(address).catch(() => {}));
  if (kept) return kept;
  const response = await networkFetch(address, { cache: cacheMode });
  if (response.ok && shelf) {
    const copy = response.clone();
    const keep = async () => {
      await python;
      for (const old of await shelf.keys()) await shelf.delete(old);
      await shelf.put(address, copy);
    };
    keep().catch(() => {});
  }
  return response;
}

/**
 * Each file is named by its content, so a cached copy is never out of date.
 * @param {import("./types.js").RuntimeFile} file
 * @param {(bytes: number) => void} onProgress
 */
async function download(file, onProgress = () => {}) {
  const address = new URL(file.address, runtime.root);
  const isLarge = file === runtime.files.wasm;
  const response = await (isLarge
    ? fetchAndKeep(address)
    : networkFetch(address, { cache: cacheMode }));
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  let received = 0;
  /** @type {TransformStream<Uint8Array, Uint8Array<ArrayBuffer>>} */
  const counter = new TransformStream({
    transform(chunk, output) {
      received += chunk.length;
      onProgress(chunk.length);
      output.enqueue(/** @type {Uint8Array<ArrayBuffer>} */ (chunk));
    },
    flush() {
      if (received !== file.bytes) throw new Error("a download was cut short");
    },
  });
  return response.body.pipeThrough(counter);
}

/** @param {Promise<ReadableStream<Uint8Array<ArrayBuffer>>>} stream */
async function unpacked(stream) {
  return new Response((await stream).pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

/**
 * Pyodide only logs a WebAssembly failure, and then waits for ever.
 * @returns {Promise<never>}
 */
function wasmFailure() {
  const instantiate = WebAssembly.instantiateStreaming;
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (source, imports) => {
      const started = instantiate(source, imports);
      started.catch(reject);
      return started;
    };
  });
}

async function start() {
  const { workbook: _, ...files } = runtime.files;
  const whole = Object.values(files).reduce((sum, file) => sum + file.bytes, 0);
  let received = 0;
  /** @param {import("./types.js").RuntimeFile} file */
  const counted = (file) =>
    download(file, (bytes) => {
      received += bytes;
      postMessage({ progress: received / whole });
    });

  // Our own content types, because some hosts send wrong ones.
  const script = counted(files.script).then((stream) =>
    new Response(stream, { headers: { "Content-Type": "text/javascript" } }).blob(),
  );
  const wasm = counted(files.wasm).then(
    (stream) => new Response(stream, { headers: { "Content-Type": "application/wasm" } }),
  );
  const library = unpacked(counted(files.library));
  const calcCore = unpacked(counted(files.calc_core));
  const failure = Promise.all([script, wasm, library, calcCore, wasmFailure()]);
  // Pyodide would go on without its library, so on a failure it is left waiting instead.
  const libraryOrNever = library.catch(() => new Promise(() => {}));
  self.fetch = async (address) =>
    String(address).endsWith(".wasm") ? wasm : new Response(await libraryOrNever);

  const loading = script.then((blob) => {
    importScripts(URL.createObjectURL(blob));
    /** @type {typeof import("pyodide").loadPyodide} */
    const loadPyodide = Reflect.get(self, "loadPyodide");
    return loadPyodide({
      indexURL: runtime.root,
      packageBaseUrl: runtime.root,
      lockFileContents: { info: runtime.info, packages: {} },
    });
  });
  await Promise.race([loading, failure]);
  const pyodide = await loading;
  pyodide.unpackArchive(await calcCore, "zip");
  return { pyodide, handle: pyodide.pyimport("calc_core.browser").handle };
}

/** @param {string} request */
async function answer(request) {
  const { pyodide, handle } = await python;
  const reply = JSON.parse(handle(request));
  if (!reply.needs || hasWorkbookModules) return reply;
  try {
    const archive = await unpacked(download(runtime.files.workbook));
    pyodide.unpackArchive(archive, "zip", { extractDir: "/workbook" });
  } catch {
    cacheMode = "reload";
    return { refused: ["Workbook support could not be downloaded. Try again, or use CSV."] };
  }
  pyodide.pyimport("sys").path.append("/workbook");
  hasWorkbookModules = true;
  return JSON.parse(handle(request));
}

/** @param {unknown} error */
function report(error) {
  postMessage({ failed: error instanceof Error ? error.message : String(error) });
}

self.onmessage = ({ data }) => {
  if (data.runtime) {
    ({ runtime, cacheMode } = data);
    python = start();
    python.then(() => postMessage({ started: true }), report);
  } else {
    postMessage({ received: true });
    answer(data.request).then((reply) => postMessage({ reply }), report);
  }
};
