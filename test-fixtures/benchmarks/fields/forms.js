// Checks forms against a list of rule objects, with exceptions for the one in a hundred that fails.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Invalid { constructor(field) { this.field = field; } message() { return 'bad ' + this.field; } }
class EmailRule { check(f) { if (f.email.indexOf('@') < 0 || !f.email.endsWith('.org')) throw new Invalid('email'); } }
function parse(s) {
  let n = 0;
  for (let i = 0; i < s.length; i++) { const d = s.charCodeAt(i) - 48; if (d < 0 || d > 9) return -1; n = n * 10 + d | 0; }
  return s.length > 0 ? n : -1;
}
class AgeRule { check(f) { const age = parse(f.age); if (age < 0) throw new Invalid('age'); if (age < 18) throw new Invalid('youth'); } }
class PhoneRule {
  check(f) {
    const p = f.phone;
    if (p !== null) for (let i = 0; i < p.length; i++) { const c = p.charCodeAt(i); if (c < 48 || c > 57) throw new Invalid('phone'); }
  }
}
function main() {
  const forms = [], rules = [new EmailRule(), new AgeRule(), new PhoneRule()], complaints = new Map();
  for (let i = 0; i < 10000; i++) {
    const roll = below(300), f = { email: ['user', i, '@example.org'].join(''), age: `${18 + below(60)}`, phone: i % 2 === 0 ? `555${i}` : null };
    if (roll === 0) f.email = 'nobody';
    if (roll === 1) f.age = 'old';
    if (roll === 2) f.phone = '555-1234';
    forms.push(f);
  }
  let accepted = 0;
  for (let day = 0; day < 300; day++) for (let i = 0; i < forms.length; i++) {
    try { for (let r = 0; r < rules.length; r++) rules[r].check(forms[i]); accepted++; }
    catch (e) { if (!(e instanceof Invalid)) throw e; const m = e.message(); complaints.set(m, (complaints.get(m) ?? 0) + 1); }
  }
  console.log(`${accepted} ${complaints.get('bad email')} ${complaints.get('bad age')} ${complaints.get('bad phone')}`);
}
main();
