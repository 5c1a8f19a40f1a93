export { lockTables as lockSqlTables } from "./advisory-locks.ts";
export { bytesAsBase64 } from "./base64.ts";
export { shortTime as shortSqlTime } from "./conversions.ts";
export { plainNumber as plainSqlNumber } from "./cursor.ts";
export { orFailure as orSqlFailure, SqlFailure } from "./failure.ts";
export { openDatabaseUrl, openMysql, openPostgres, openSqlite, sqliteSettings } from "./open.ts";
export {
  createSqlIndex,
  createSqlTable,
  describeTable,
  listTables,
  prepareSql,
  runCompiledSql,
} from "./queries.ts";
export {
  doubleQuoted as doubleQuotedName,
  hasQueryType as hasSqlQueryType,
  parseColumnType,
  textLiteral as sqlTextLiteral,
} from "./schema.ts";
export { beginLevel as beginSqlTransaction } from "./transaction.ts";
export { convertValue as convertSqlValue, openTyped as openTypedSession } from "./typed.ts";
