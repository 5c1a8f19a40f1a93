import { type Explanations, explained, inMain } from "./explanation.ts";

const hello = 'app.get("/", (request) => textResponse("hello"));';

export const targetErrors: Explanations = {
  E1101: {
    ...explained(
      "Package that the target lacks",
      "Sockets, crypto and SQL need Node or Deno. A browser also has no environment, and cannot be a server. " +
        "The packages that a program uses count too, so keep what a page shares with a server in a package of its own.",
      `use «core:net¦http»;\n\n${inMain('«connect("localhost", 8080)¦Client().get(httpUrl("localhost:8080"))»;')}`,
    ),
    circumstance: "with --target browser",
    target: "browser",
  },
  E1102: {
    ...explained(
      "Call that the target cannot make",
      "Only Node has OS threads. A worker and a browser also have no files, standard input, ports or processes. " +
        "The error is at one call that leads to them; there may be more.",
      `«thread Far;\n\n¦»void work() «on Far ¦»{ print("working"); }\n\n${inMain("(spawn work()).result;")}`,
    ),
    circumstance: "with --target deno",
    target: "deno",
  },
  E1103: {
    ...explained(
      "Module of Node's on another target",
      "A worker and a browser have no 'node:' modules. A js block without a module declares their globals.",
      `use js;

js «"node:crypto" ¦»{
    Str randomUUID()«¦ = "crypto.randomUUID"»;
}

${inMain("print(randomUUID());")}`,
    ),
    circumstance: "with --target browser",
    target: "browser",
  },
  E1104: {
    ...explained(
      "Worker without an app",
      "A worker exists to answer requests. Its main runs at the first one, and has to hand an App to the host with 'run'.",
      `use web;\n\n${inMain("App app;", `${hello}«¦\napp.run();»`)}`,
    ),
    circumstance: "with --target worker",
    target: "worker",
  },
  E1105: {
    ...explained(
      "Two servers of one name",
      "Each server and each page of an application has a folder of its name in the build, and a server also has the " +
        "variable PORT_<NAME>. So their names must differ by more than case.",
      "use web;\n\nserver api(App app) {}\nserver «API¦events»(App app) {}",
    ),
    circumstance: "in a build",
    target: "node",
  },
  E1106: explained(
    "Server without its App",
    "The body of a named server sets up the App that it is given. stormc then runs that.",
    `use web;\n\nserver api«¦(App app)» {\n    ${hello}\n}`,
  ),
  E1107: explained(
    "Body in a service",
    "A service is shared with clients, so it only declares its functions. A class of the server's implements them.",
    "use web:service;\n\nservice Clock {\n    Nat hour()« { 12; }¦;»\n}",
  ),
  E1108: explained(
    "Overloads in a service",
    "A call is sent with the name of the function and its arguments as JSON, which cannot tell overloads apart.",
    "use web:service;\n\nservice Users {\n    Str name(Int id);\n    Str «name¦nameByEmail»(Str email);\n}",
  ),
  E1109: explained(
    "Type that a service cannot send",
    "Parameters and results travel as JSON. They may be numbers, Bool, Str, JsonValue and classes or values that are " +
      "jsonSerializable, and arrays, Maybes and maps with Str keys of those.",
    `use web:service;

class User «¦: jsonSerializable »{
    Str name;
}

service Users {
    User[] all();
}`,
  ),
};
