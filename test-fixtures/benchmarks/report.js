// A report on a web server's log: splitting CSV, grouping by Str keys, sorting and formatting.
'use strict';

// Xorshift generator for the input.
class Rng {
  constructor(seed) { this.state = seed | 0; }

  next(limit) {
    let s = this.state;
    s ^= s << 13;
    s ^= s >>> 17;
    s ^= s << 5;
    this.state = s;
    return (s >>> 1) % limit | 0;
  }
}

function writeLog(rng, requests) {
  const sections = ['users', 'orders', 'search', 'static', 'admin', 'cart', 'reviews', 'help'];
  const statuses = [200, 200, 200, 200, 200, 304, 404, 500];
  const lines = [];
  for (let i = 0; i < requests; i++) {
    const user = 'user' + rng.next(500);
    const method = rng.next(4) === 0 ? 'POST' : 'GET';
    const path = '/' + sections[rng.next(8)] + '/' + rng.next(120);
    const status = statuses[rng.next(8)];
    lines.push(user + ',' + method + ',' + path + ',' + status + ',' + rng.next(50000) + ',' + (1 + rng.next(900)));
  }
  return lines;
}

// Quicker than String.prototype.split on short lines.
function split(line, separator) {
  const fields = [];
  for (let start = 0; ;) {
    const stop = line.indexOf(separator, start);
    fields.push(line.slice(start, stop < 0 ? line.length : stop));
    if (stop < 0) return fields;
    start = stop + 1;
  }
}

function toNat(text) {
  let number = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) throw new Error('Not a number');
    number = number * 10 + digit;
  }
  return number;
}

class Summary {
  constructor(endpoint) {
    this.endpoint = endpoint;
    this.errors = 0;
    this.bytes = 0;
    this.timings = [];
    this.users = new Set();
  }

  median() { return new Uint32Array(this.timings).sort()[this.timings.length >> 1]; }
}

function summarize(lines) {
  const byEndpoint = new Map();
  for (let i = 0; i < lines.length; i++) {
    const fields = split(lines[i], ',');
    const endpoint = fields[1] + ' ' + fields[2];
    const status = toNat(fields[3]), bytes = toNat(fields[4]), millis = toNat(fields[5]);
    if (endpoint.startsWith('GET /static')) continue;
    let summary = byEndpoint.get(endpoint);
    if (summary === undefined) byEndpoint.set(endpoint, summary = new Summary(endpoint));
    if (status >= 400) summary.errors++;
    summary.bytes += bytes;
    summary.timings.push(millis);
    summary.users.add(fields[0]);
  }
  return [...byEndpoint.values()]
    .sort((a, b) => b.timings.length - a.timings.length || (a.endpoint < b.endpoint ? -1 : 1));
}

const right = (value, width) => ('' + value).padStart(width);

function format(row) {
  return row.endpoint.padEnd(20) + right(row.timings.length, 6) + right(row.users.size, 6) + right(row.errors, 6) +
    right(row.median(), 6) + ' ms' + right((row.bytes / 1000.3).toFixed(2), 10) + ' kB';
}

function main() {
  const rng = new Rng(1602);
  let checksum = 0;
  for (let day = 1; day <= 8; day++) {
    const summaries = summarize(writeLog(rng, 25000));
    let report = '';
    for (const row of summaries) report += format(row) + '\n';
    for (let i = 0; i < report.length; i++) checksum = (Math.imul(checksum, 31) + report.charCodeAt(i)) | 0;
    console.log(right(day, 2) + ' ' + format(summaries[0]));
  }
  console.log(`${checksum >>> 0}`);
}

main();
