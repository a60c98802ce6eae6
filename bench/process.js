// What a workerd process uses, from /proc. Linux only.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";

/** @type {(parent: number, ...filter: string[]) => number} The newest child. */
export const childOf = (parent, ...filter) => Number(execFileSync("pgrep", ["-n", "-P", String(parent), ...filter]));

/** @type {(pid: number, thread: number | string) => number} Milliseconds on a CPU. */
const threadTime = (pid, thread) => parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")) / 1e6;

/** @type {(pid: number) => number} Of the thread that runs requests. */
export const mainThreadTime = (pid) => threadTime(pid, pid);

/** @type {(pid: number) => number} Of all threads, V8's background compilers included. */
export const cpuTime = (pid) => readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + threadTime(pid, thread), 0);

/**
 * Megabytes that it holds now, or has held at most.
 * @param {number} pid
 * @param {"VmRSS" | "VmHWM"} figure
 */
export const memory = (pid, figure) => Number(readFileSync(`/proc/${pid}/status`, "utf8").match(`${figure}:\\s*(\\d+)`)[1]) / 1000;
