export {
  asciiLowercase,
  bodyText,
  cookieItems,
  isFieldText,
  isHttpToken,
  listsToken,
  retryAfterDelay,
  sameFieldName,
} from "../../http/fields.ts";
export { formItems, isHttpHost, parseWebAddress, pathParts } from "../../http/target.ts";
export { HttpCall } from "./call.ts";
export { HttpListener } from "./listener.ts";
export { closeHttpPool } from "./pools.ts";
