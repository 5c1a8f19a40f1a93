import type { Extensions } from "@stormc/checker";
import { flowSyntax } from "./flow/syntax.ts";
import { crossing } from "./js/crossing.ts";
import { jsSyntax } from "./js/syntax.ts";
import { jsonSerializable } from "./json/serializable.ts";
import { jsonSyntax } from "./json/syntax.ts";
import { macroSyntax } from "./macro/syntax.ts";
import { customLoading, serializable, subclassLoading } from "./serialize/serializable.ts";
import { databaseDecorator } from "./sql/database.ts";
import { rowFamily } from "./sql/rows.ts";
import { sqlSyntax } from "./sql/syntax.ts";
import { testSyntax } from "./test/syntax.ts";
import { settings, webSyntaxes } from "./web/index.ts";

export { text as dialectText, Writer } from "./js/code.ts";
export { INTEROP, isLibraryType, mappingOf, sequenceItem } from "./js/mapping.ts";
export { fileTag, parseModuleName } from "./js/module-names.ts";
export { type Locator, locatePackages } from "./macro/package-object.ts";
export { type NamedServer, serverEntry, serversIn } from "./targets/servers.ts";
export { suitesEntry, testsEntry } from "./test/entry.ts";
export { findSuites, qualifiedName, testPackage } from "./test/listing.ts";

export const extensions: Extensions = {
  syntaxes: [flowSyntax, jsSyntax, jsonSyntax, macroSyntax, sqlSyntax, testSyntax, ...webSyntaxes],
  decorators: [crossing, serializable, subclassLoading, customLoading, jsonSerializable, databaseDecorator, settings],
  families: [rowFamily],
};
