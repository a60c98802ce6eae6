import { spawn } from "node:child_process";
import { once } from "node:events";

/** Starts a server and all its children for the length of a test, and gives the first loopback origin that it prints. */
export function serving(t, [command, ...args], options) {
  const child = spawn(command, args, { ...options, detached: true });
  const closed = once(child, "close");
  t.after(() => child.exitCode === null && process.kill(-child.pid) && closed);
  let [stdout, stderr] = ["", ""];
  child.stderr.on("data", (text) => (stderr += text));
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const origin = (stdout += text).match(/(http:\/\/127\.0\.0\.1:\d+)\D/)?.[1];
      if (origin) resolve(origin);
    });
    closed.then(() => reject(new Error(`${command} ended:\n${stdout}${stderr}`)));
  });
}
