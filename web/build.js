// Bundles src/ into one page, dist/report.html, which the command embeds and fills with a plan's data.
import { createHash } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const { outputFiles, metafile } = await build({
  entryPoints: ["src/main.ts", "src/report.css"],
  bundle: true,
  minify: true,
  target: "es2022",
  outdir: "dist",
  write: false,
  metafile: true,
});

const output = (extension) => outputFiles.find((file) => file.path.endsWith(extension)).text;
const script = `/*\n${await licences()}*/\n${output(".js")}`;
const parts = {
  STYLE: `<style>${output(".css")}</style>`,
  SCRIPT: `<script>${script}</script>`,
  POLICY: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'">`,
};
const page = await readFile("src/report.html", "utf8");
await mkdir("dist", { recursive: true });
await writeFile(
  "dist/report.html",
  page.replace(/<!-- (STYLE|SCRIPT|POLICY) -->/g, (_, name) => parts[name]),
);

/** The licences of the bundled packages, which ask to be kept with every copy. */
async function licences() {
  const packages = new Set(
    Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/([^/]+)/.exec(path)?.[1] ?? []),
  );
  const byText = new Map();
  for (const name of [...packages].sort()) {
    const text = (await readFile(`node_modules/${name}/LICENSE`, "utf8")).replaceAll("\r", "");
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `${names.join(", ")}:\n${text}`).join("\n");
}
