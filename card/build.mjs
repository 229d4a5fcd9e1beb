// Builds the card into the integration. With --check, it only says whether the committed bundle is that build.
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const BUNDLE = new URL("../custom_components/lowtide/frontend/lowtide-card.js", import.meta.url);
const MOST_BYTES = 150_000;
const BANNER = `/*! Lowtide's card, built from card/ by scripts/build-card. MIT licence.
 * Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause) and Material Design Icons (Pictogrammers, Apache-2.0). */`;

// A minifier leaves the inside of template literals alone, and most of the card is there.
const unindent = {
  name: "unindent",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/^ +/gm, ""),
      loader: "ts",
    }));
  },
};

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["src/index.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2021",
  charset: "utf8",
  legalComments: "none",
  banner: { js: BANNER },
  plugins: [unindent],
  write: false,
});
const built = outputFiles[0].contents;

if (built.length >= MOST_BYTES) {
  console.error(`The card has ${built.length} bytes, and must stay under ${MOST_BYTES}.`);
  process.exit(1);
}
if (!process.argv.includes("--check")) {
  await writeFile(BUNDLE, built);
} else if (!(await readFile(BUNDLE)).equals(built)) {
  console.error("The committed card doesn't match its source. Run scripts/build-card, and commit the result.");
  process.exit(1);
}
console.log(`lowtide-card.js: ${built.length} bytes`);
