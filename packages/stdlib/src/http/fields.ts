// Headers are kept as one flat list of names and values, in the order and the case in which they were given.

const tokenPattern: RegExp = /^[\w!#$%&'*+.^`|~-]+$/;
const controlPattern: RegExp = /[^\t -~\u0080-\uffff]/;

/** Whether the text may be the name of a header or of a cookie. */
export function isHttpToken(text: string): boolean {
  return tokenPattern.test(text);
}

/** Whether the text has no line break, and no other control character but tab. */
export function isFieldText(text: string): boolean {
  return !controlPattern.test(text);
}

export function asciiLowercase(text: string): string {
  return text.replace(/[A-Z]+/g, (run: string): string => run.toLowerCase());
}

export function sameFieldName(a: string, b: string): boolean {
  return a.length === b.length && (a === b || a.toLowerCase() === b.toLowerCase());
}

/** Whether a list with commas, such as the value of Connection, has an item, which is given in lower case. */
export function listsToken(list: string, token: string): boolean {
  if (list.length <= token.length) return sameFieldName(list, token);
  return list.includes(",") && list.split(",").some((item: string): boolean => sameFieldName(item.trim(), token));
}

/** The `name=value` items of a Cookie or Set-Cookie header, as a flat list. An item without `=` has an empty value. */
export function cookieItems(header: string): string[] {
  return header.split(";").flatMap((item: string): string[] => {
    const equals: number = item.indexOf("=");
    return equals < 0 ? [item.trim(), ""] : [item.slice(0, equals).trim(), item.slice(equals + 1).trim()];
  });
}

/** How many milliseconds a Retry-After header asks for, or -1 if it cannot be read. */
export function retryAfterDelay(header: string): number {
  if (/^\d+$/.test(header)) return Number(header) * 1000;
  // All three forms of a date start with a weekday and are in GMT, though one does not say so.
  const date: number = /^[A-Z][a-z]{2}/.test(header) ? Date.parse(header.replace(/( GMT)?$/, " GMT")) : Number.NaN;
  return Number.isNaN(date) ? -1 : Math.max(0, date - Date.now());
}

/**
 * Decodes the first `end` bytes in the charset that a Content-Type names, or as UTF-8 if it names none that is known.
 */
export function bodyText(bytes: Uint8Array, end: number, type: string | null): string {
  const charset: string | undefined = /;\s*charset="?([\w-]+)/i.exec(type ?? "")?.[1];
  const used: Uint8Array = bytes.subarray(0, end);
  try {
    return new TextDecoder(charset).decode(used);
  } catch {
    return new TextDecoder().decode(used);
  }
}
