import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The cells of CSV text, whatever their rows. */
export function cells(text) {
  return [...text.matchAll(/"((?:[^"]|"")*)"|[^,\n]+/g)].map(
    ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare,
  );
}

/** Those cells that a spreadsheet would run. */
export function formulas(text) {
  return cells(text).filter(
    (cell) => /^\s*[=+\-@]/.test(cell) && Number.isNaN(Number(cell)) && cell !== "-Inf",
  );
}

/** Every CSV file under a folder, as [name, text]. */
export function csvFiles(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".csv"))
    .map((name) => [name, readFileSync(join(folder, name), "utf8")]);
}
