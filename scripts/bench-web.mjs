// The figure of the web package: a JSON route behind two middlewares, and the same on Hono. It needs wrk.
import { compareServers, needing, storm } from "./bench-http.mjs";
import { node, writeScratch } from "./bench-measure.mjs";

const appStorm = `use web;

class Greeting : jsonSerializable {
    Str name;
    Nat visit;
    Str[] tags = ["new", "free"];
}

void main() {
    Nat visits;
    App app;
    app.host = "127.0.0.1";
    app.use((request, next) => {
        Response response = next.call(request);
        response.header("X-Served-By", "bench");
        response;
    });
    app.use((request, next) => {
        if (request.header("x-banned").any)
            return request.refuse(Status:Forbidden, "Banned");
        request.attach(++visits);
        next.call(request);
    });
    app.get("/:name", (request) => {
        Greeting greeting;
        greeting.name = request.param("name");
        greeting.visit = attached<Nat>(request);
        jsonResponse(greeting);
    });
    print(app.start(0).toS);
    app.awaitClose();
}
`;

const appHono = () => `import { serve } from "${import.meta.resolve("@hono/node-server")}";
import { Hono } from "${import.meta.resolve("hono")}";

let visits = 0;
const app = new Hono();
app.use(async (c, next) => {
  c.header("X-Served-By", "bench");
  await next();
});
app.use(async (c, next) => {
  if (c.req.header("x-banned") !== undefined) return c.json({ error: "Banned" }, 403);
  c.set("visit", ++visits);
  await next();
});
app.get("/:name", (c) => c.json({ name: c.req.param("name"), visit: c.get("visit"), tags: ["new", "free"] }));
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => console.log(String(port)));
`;

function routing(label, runs) {
  return compareServers(label, runs, storm("routing", appStorm), "Hono", node(writeScratch("routing.mjs", appHono())));
}

export const webFigures = { routing: needing("JSON route, requests a second", "wrk", routing) };
