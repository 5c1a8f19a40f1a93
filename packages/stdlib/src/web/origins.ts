/** An origin as browsers write it, or null if the text is more or less than a scheme, a host and a port. */
export function parseOrigin(text: string): string | null {
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#@*\s]+\/?$/i.test(text) || !URL.canParse(text)) return null;
  const { protocol, host } = new URL(text);
  return `${protocol}//${host}`;
}

/** Ports do not count, since they do not keep cookies apart either. */
export function sharesHostName(origin: string, host: string | null): boolean {
  const own: string = `http://${host ?? ""}`;
  return URL.canParse(origin) && URL.canParse(own) && new URL(origin).hostname === new URL(own).hostname;
}
