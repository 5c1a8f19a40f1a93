import { execFileSync } from "node:child_process";

/** Writes server.key, and server.crt for localhost, into a sandbox. */
export function makeCertificate(box) {
  const words = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -keyout server.key -out server.crt";
  execFileSync("openssl", [...words.split(" "), "-addext", "subjectAltName=DNS:localhost"], {
    cwd: box.folder,
    stdio: "pipe",
  });
}
