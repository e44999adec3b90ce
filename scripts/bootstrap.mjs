// Makes a clone ready: installs what is missing, and hands its arguments to build.ts, which builds what is stale.
// It is plain JavaScript because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const OLDEST_NODE = 20;

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Output goes to standard error, which leaves standard output to the command that follows, such as `npm pack`. */
function run(description, command, args, options) {
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) fail(`${description} failed${error ? `: ${error.message}` : "."}`);
}

function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

/** Optional packages are those of other platforms. */
function isInstalled() {
  return Object.entries(readJson("package-lock.json").packages).every(
    ([path, { version, optional }]) => path === "" || optional || readJson(`${path}/package.json`)?.version === version,
  );
}

function install() {
  console.error("Installing dependencies…");
  // The npm that runs this script hands down its own flags, such as --global and --dry-run. Scripts are off because
  // `prepare` would come back here, and no dependency needs its own.
  const flags = "--include=dev --global=false --dry-run=false --ignore-scripts --no-audit --loglevel=error";
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  run("Installing", `npm ${command} ${flags}`, [], { shell: true });
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (Number.parseInt(process.versions.node, 10) < OLDEST_NODE) {
  fail(`Quadrille needs Node ${OLDEST_NODE} or later, and this is ${process.version}.`);
}
if (!isInstalled()) install();
run("Building", process.execPath, ["node_modules/tsx/dist/cli.mjs", "scripts/build.ts", ...process.argv.slice(2)]);
