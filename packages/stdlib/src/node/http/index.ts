export { bodyText } from "../../http/charsets.ts";
export {
  asciiLowercase,
  cookieItems,
  isFieldText,
  isHttpToken,
  listsToken,
  retryAfterDelay,
  sameFieldName,
} from "../../http/fields.ts";
export { parseMultipart } from "../../http/multipart.ts";
export { escapeField, formItems, queryItems, updatedQuery, valuesNamed, withoutRepeats } from "../../http/query.ts";
export { isHttpHost, parseWebAddress, pathParts, updatedPath } from "../../http/target.ts";
export { HttpCall } from "./call.ts";
export { HttpListener } from "./listener.ts";
export { closeHttpPool } from "./pools.ts";
