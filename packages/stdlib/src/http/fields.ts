// Headers are kept as one flat list of names and values, in the order and the case in which they were given.

const tokenPattern: RegExp = /^[\w!#$%&'*+.^`|~-]+$/;
const controlPattern: RegExp = /[^\t -~\u0080-\uffff]/;

/** Whether the text may be a method, or the name of a header. */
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

/** Whether a list with commas, such as the value of Connection, has an item, in any case. */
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

/** The milliseconds since 1970 of a date in a header, or NaN if it is none. */
export function parseHttpDate(text: string | null): number {
  // All three forms of a date start with a weekday and are in GMT, though one does not say so.
  if (text === null || !/^[A-Z][a-z]{2}[a-z]*,? [\w -]+ \d\d:\d\d:\d\d [\w+-]+$/.test(text)) return Number.NaN;
  return Date.parse(text.replace(/ \d{4}$/, "$& GMT"));
}

/** How many milliseconds a Retry-After header asks for, or -1 if it cannot be read. */
export function retryAfterDelay(header: string): number {
  if (/^\d+$/.test(header)) return Number(header) * 1000;
  const date: number = parseHttpDate(header);
  return Number.isNaN(date) ? -1 : Math.max(0, date - Date.now());
}
