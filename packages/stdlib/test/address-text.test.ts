import { isIPv6, SocketAddress } from "node:net";
import { expect, test } from "vitest";
import { inet6Text, parseIpAddress, splitEndpoint } from "../src/net/address-text.ts";
import { fromNodeHost } from "../src/node/net/lookup.ts";

test.each([
  ["example.org", "example.org", null],
  ["example.org:0", "example.org", 0],
  ["10.0.0.1:65535", "10.0.0.1", 65535],
  ["::1:80", "::1:80", null],
  ["[::1]", "::1", null],
  ["[fe80::1%eth0]:80", "fe80::1%eth0", 80],
])("splits %s", (text, host, port) => {
  expect(splitEndpoint(text)).toEqual({ host, port });
});

test.each(["", ":80", "a:", "a:b", "a:65536", "a:-1", "[a]:1", "[::1", "[::1]80"])("refuses to split %j", (text) => {
  expect(splitEndpoint(text)).toBeNull();
});

test("every pattern of zeros survives printing and parsing, and Node reads the same address", () => {
  for (let zeros = 0; zeros < 256; zeros++) {
    const groups = Array.from({ length: 8 }, (_, i) => (zeros & (1 << i) ? 0 : 0xf00a + i));
    const words = [0, 2, 4, 6].map((i) => groups[i] * 65536 + groups[i + 1]);
    const byNode = (address) => new SocketAddress({ address, family: "ipv6" }).address;
    const text = inet6Text(words);

    expect(parseIpAddress(text)?.words).toEqual(words);
    expect(byNode(text)).toBe(byNode(groups.map((group) => group.toString(16)).join(":")));
    expect(parseIpAddress(byNode(text))?.words).toEqual(words);
  }
});

test.each([
  ":::",
  "1::2::3",
  "1:2:3:4:5:6:7",
  "1:2:3:4:5:6:7:8:9",
  "1:2:3:4::5:6:7:8",
  "::12345",
  "::g",
  ":1::",
  "::1.2.3",
  "1.2.3.4::",
])("refuses %s, as Node does", (text) => {
  expect([parseIpAddress(text), isIPv6(text)]).toEqual([null, false]);
});

test("an IPv4 peer of an IPv6 socket is an IPv4 address", () => {
  expect(fromNodeHost("::ffff:127.0.0.1", 80)).toEqual({ words: [0x7f000001], port: 80, scope: 0 });
});
