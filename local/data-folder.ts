import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { digest } from "../jobs/keys.js";

interface DataFolder {
  readonly path: string;
  release(): void;
}

/** Takes `given` for this process alone, or makes a temporary folder. */
export async function takeDataFolder(given?: string): Promise<DataFolder> {
  if (given === undefined) {
    const path = mkdtempSync(join(tmpdir(), "quadrille-"));
    return { path, release: () => rmSync(path, { recursive: true, force: true }) };
  }
  mkdirSync(given, { recursive: true });
  const path = realpathSync(given);
  // The lock is a socket, because the system closes it however its process ends.
  const name = `quadrille-${digest(path, 20)}.lock`;
  const address = process.platform === "win32" ? `\\\\.\\pipe\\${name}` : join(tmpdir(), name);
  if (await isListening(address)) throw new Error(`Another local pipeline is using ${given}.`);
  if (process.platform !== "win32") rmSync(address, { force: true });
  const lock = createServer((socket) => socket.destroy()).listen(address);
  await once(lock, "listening");
  return { path, release: () => void lock.close() };
}

async function isListening(address: string): Promise<boolean> {
  const socket = connect(address);
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
