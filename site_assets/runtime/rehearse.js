// Usage: node rehearse.js STANDARD_LIBRARY.zip PACKAGES.zip. Prints what rehearsal.py returns.

import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { loadPyodide } from "pyodide";

const [stdLibURL, packages = ""] = argv.slice(2);
const pyodide = await loadPyodide({ stdLibURL });
pyodide.unpackArchive(new Uint8Array(readFileSync(packages)), "zip");
console.log(pyodide.pyimport("rehearsal").rehearse());
