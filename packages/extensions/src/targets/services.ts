// `service Users { User[] all(); }`: functions that a server offers, and a client that calls them over HTTP.
import { type Site, type StormFunction, voidType } from "@stormc/checker";
import { type ast, grammar, internalName, libraryPath, type Preamble, type Span } from "@stormc/parser";
import { definedClass, definedFunction, type Heading, headingAt } from "../definitions.ts";
import { jsonObstacle } from "../json/serializable.ts";
import { block, callLibrary, callMember, callTemplate, declare, deferred, local, text } from "../nodes.ts";
import { bodyInService, cannotBeSent, overloadedService } from "./errors.ts";

const CALL = internalName("call");
const ADDRESS = internalName("address");

interface Offered {
  readonly heading: Heading;
  readonly result: ast.Path;
  readonly params: readonly { readonly type: ast.Path; readonly name: ast.Name }[];
}

function parseOffered(cursor: grammar.Cursor, service: ast.Name): Offered {
  const [{ start }, doc] = [cursor.token, cursor.doc()];
  const result = grammar.parseType(cursor, "named");
  const name = cursor.name("the name of a function");
  if (!cursor.at("(")) cursor.unexpected("'('", "a service has only functions");
  const params = grammar.parenthesized(cursor, () => grammar.parseParams(cursor, false)) ?? [];
  if (cursor.at("{")) cursor.fail(bodyInService(name.span, { name: name.text, service: service.text }));
  cursor.semicolon();
  const heading = { ...headingAt(name.span, name.text), span: cursor.spanFrom(start), doc };
  return { heading, result, params: params as Offered["params"] };
}

function parseFunctions(cursor: grammar.Cursor, service: ast.Name): Offered[] {
  const { closer } = cursor.advance();
  const byName = new Map<string, Offered>();
  while (cursor.index < closer) {
    const { index, depth } = cursor;
    try {
      const offered = parseOffered(cursor, service);
      const { span, text: name } = offered.heading.name;
      if (byName.has(name)) cursor.report(overloadedService(span, { name }));
      else byName.set(name, offered);
    } catch (thrown) {
      grammar.recoverDefinition(cursor, thrown, index, depth);
    }
  }
  cursor.moveTo(closer + 1);
  return [...byName.values()];
}

/** Gives what `write` does, once the function's types are known to have a JSON form. */
function ifSendable({ heading, result, params }: Offered, write: (givesNothing: boolean) => ast.Expr): ast.Expr {
  const { span, text: name } = heading.name;
  return deferred(span, ({ context, report }: Site) => {
    const fn = context.type
      ?.functions(name)
      .find((each): each is StormFunction => each.span === span && "result" in each);
    if (!fn || [fn.result, ...fn.params].some(({ category }) => category === "error")) return { kind: "error", span };
    const sent = [
      ...params.map(({ type }, at) => [type.span, fn.params[at + 1]] as const),
      [result.span, fn.result] as const,
    ];
    const errors = sent.flatMap(([place, type]) => {
      const obstacle = type === voidType ? undefined : jsonObstacle(type);
      return obstacle ? [cannotBeSent(place, obstacle)] : [];
    });
    errors.forEach(report);
    return errors.length > 0 ? { kind: "error", span } : write(fn.result === voidType);
  });
}

function self(span: Span, member: string): ast.Expr {
  return { kind: "member", span, receiver: local(span, "this"), name: { span, text: member }, args: undefined };
}

/** `if (isCallOf(@call, "find")) return toJsonValue(this.find(argumentOf<Int>(@call, "id")));` */
function answering(offered: Offered): ast.Expr {
  const { span, text: name } = offered.heading.name;
  const call = local(span, CALL);
  const args = offered.params.map((param) =>
    callTemplate(span, "web:service:argumentOf", param.type, call, text(span, param.name.text)),
  );
  const result = callMember(local(span, "this"), name, ...args);
  const body = ifSendable(offered, (givesNothing) =>
    givesNothing
      ? block(span, result, { kind: "return", span, value: callLibrary(span, "json:JsonValue") })
      : { kind: "return", span, value: callLibrary(span, "json:toJsonValue", result) },
  );
  const test = callLibrary(span, "web:service:isCallOf", call, text(span, name));
  return {
    kind: "if",
    span,
    branches: [{ condition: { kind: "test", span, value: test }, body }],
    otherwise: undefined,
  };
}

/** `OutgoingCall @call("find"); addArgument(@call, "id", id); resultOf<User?>(@call, client, @address);` */
function calling(offered: Offered): ast.FunctionDefinition {
  const { heading, result, params } = offered;
  const { span, text: name } = heading.name;
  const call = local(span, CALL);
  const route = [call, self(span, "client"), self(span, ADDRESS)];
  const body = ifSendable(offered, (givesNothing) =>
    block(
      span,
      declare(span, CALL, callLibrary(span, "web:service:OutgoingCall", text(span, name))),
      ...params.map(({ name: { text: param } }) =>
        callLibrary(span, "web:service:addArgument", call, text(span, param), local(span, param)),
      ),
      givesNothing
        ? callLibrary(span, "web:service:sendCall", ...route)
        : callTemplate(span, "web:service:resultOf", result, ...route),
    ),
  );
  return definedFunction(heading, { result, params, options: [{ span, text: "override" }], statements: [body] });
}

function serviceClass(heading: Heading, functions: readonly Offered[]): ast.TypeDefinition {
  const { span } = heading.name;
  const abstracts = functions.map(({ heading: own, result, params }) =>
    definedFunction(own, { result, params, options: [{ span, text: "abstract" }] }),
  );
  const answer = definedFunction(headingAt(span, internalName("answer"), "protected"), {
    result: libraryPath(span, "json:JsonValue"),
    params: [{ type: libraryPath(span, "web:service:IncomingCall"), name: { span, text: CALL } }],
    options: [{ span, text: "override" }],
    statements: [...functions.map(answering), callLibrary(span, "web:service:refuseCall", local(span, CALL))],
  });
  return definedClass(heading, libraryPath(span, "web:service:Service"), [...abstracts, answer]);
}

function clientClass(service: Heading, functions: readonly Offered[]): ast.TypeDefinition {
  const { span, text: name } = service.name;
  const field = (own: Heading, type: string): ast.FieldDefinition => ({
    kind: "field",
    ...own,
    type: libraryPath(span, type),
    initial: undefined,
  });
  const address = callLibrary(span, "web:service:serviceAddress", local(span, "address"));
  const members = [{ name: { span, text: ADDRESS }, initial: { kind: "value", value: address } } as const];
  const init = definedFunction(headingAt(span, "init"), {
    form: "init",
    params: [{ type: libraryPath(span, "core:Str"), name: { span, text: "address" } }],
    statements: [{ kind: "init", span, args: undefined, members }],
  });
  return definedClass({ ...service, name: { span, text: `${name}Client` } }, grammar.simplePath(span, name), [
    field(headingAt(span, "client"), "http:Client"),
    field(headingAt(span, ADDRESS, "private"), "http:QueryUrl"),
    init,
    ...functions.map(calling),
  ]);
}

/** It stands for the abstract class `Users`, and for `UsersClient`, which extends that. */
export function parseService(cursor: grammar.Cursor, start: number, preamble: Preamble): ast.Definition[] | undefined {
  if (!cursor.at("service") || cursor.peek(1).kind !== "word" || cursor.peek(2).text !== "{") return undefined;
  cursor.advance();
  const name = cursor.name("a name");
  const functions = parseFunctions(cursor, name);
  const heading = { span: cursor.spanFrom(start), name, ...preamble };
  return [serviceClass(heading, functions), clientClass(heading, functions)];
}
