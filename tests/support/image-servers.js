// Real IIIF servers on loopback: IIPImage behind lighttpd at /iiif, and libvips's static tiles at /v2 and /v3.
import { execFileSync, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { listen } from "./stand-in.js";
import { ROOT, folderWith, until } from "./vitrine.js";

const IIPSRV = process.env.IIPSRV ?? "/usr/lib/iipimage-server/iipsrv.fcgi";
/** Neither side is a whole number of tiles, nor divides evenly. */
export const SIZE = { width: 3001, height: 2003 };

async function freePort() {
  const server = await listen(() => {});
  await server.stop();
  return new URL(server.origin).port;
}

export async function startImageServers() {
  const [folder, port, fastCgiPort] = [folderWith({ "www/index.txt": "", "pictures/index.txt": "" }), await freePort(), await freePort()];
  const origin = `http://127.0.0.1:${port}`;
  const vips = (...args) => execFileSync("vips", args, { cwd: folder });
  vips("thumbnail", join(ROOT, "www/sample/pictures/1.webp"), "large.v", String(SIZE.width), "--height", String(SIZE.height), "--size", "force");
  vips("tiffsave", "large.v", "pictures/harbour.tif", "--tile", "--pyramid", "--compression", "jpeg", "--tile-width", "256", "--tile-height", "256");
  for (const [name, layout] of [["v2", "iiif"], ["v3", "iiif3"]]) vips("dzsave", "large.v", `www/${name}`, "--layout", layout, "--id", origin);

  const config = [
    'server.bind = "127.0.0.1"',
    `server.port = ${port}`,
    `server.document-root = "${folder}/www"`,
    'server.modules = ("mod_setenv", "mod_fastcgi")',
    'mimetype.assign = (".jpg" => "image/jpeg", ".json" => "application/json")',
    'setenv.set-response-header = ("Access-Control-Allow-Origin" => "*")',
    `fastcgi.server = ("/iiif" => (("host" => "127.0.0.1", "port" => ${fastCgiPort}, "check-local" => "disable", "disable-time" => 0)))`,
  ];
  writeFileSync(join(folder, "lighttpd.conf"), config.join("\n"));
  const env = { FILESYSTEM_PREFIX: `${folder}/pictures/`, URI_MAP: "iiif=>IIIF", MAX_CVT: "2000", LOGFILE: `${folder}/iip.log`, MEMCACHED_SERVERS: "" };
  const running = [
    spawn(IIPSRV, ["--bind", `127.0.0.1:${fastCgiPort}`], { env, stdio: "ignore" }),
    spawn("/usr/sbin/lighttpd", ["-D", "-f", join(folder, "lighttpd.conf")], { stdio: "ignore" }),
  ];
  const stop = () => running.forEach((server) => server.kill("SIGKILL"));
  process.on("exit", stop);
  await until(() => fetch(`${origin}/iiif/harbour.tif/info.json`).then(({ ok }) => ok, () => false));
  return { origin, stop };
}
