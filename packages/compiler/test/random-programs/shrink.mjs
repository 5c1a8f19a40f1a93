import { render, slotsIn } from "./fragment.mjs";

/** The outermost slots of a kind in a fragment. */
function slotsOfKind(fragment, kind) {
  return slotsIn(fragment).flatMap((slot) => (slot.kind === kind ? [slot] : slotsOfKind(slot.content, kind)));
}

/** Simplifies a program in place for as long as `stillFails` holds for its text, or until the time is up. */
export function shrink(program, stillFails, milliseconds) {
  const deadline = Date.now() + milliseconds;
  let source = render(program);

  const tryContent = (slots, content) => {
    const previous = slots.map((slot) => slot.content);
    for (const slot of slots) slot.content = content;
    const candidate = render(program);
    const kept = candidate.length < source.length && Date.now() < deadline && stillFails(candidate);
    if (kept) source = candidate;
    else for (const [index, slot] of slots.entries()) slot.content = previous[index];
    return kept;
  };

  // By halves, and from the end, because uses come after their declarations.
  const dropLines = (lines) => {
    if (lines.length === 0 || Date.now() >= deadline || tryContent(lines, "")) return;
    if (lines.length === 1) return dropLines(slotsOfKind(lines[0].content, "line"));
    const middle = lines.length >> 1;
    dropLines(lines.slice(middle));
    dropLines(lines.slice(0, middle));
  };

  const simplify = (fragment) => {
    for (const slot of slotsIn(fragment).reverse()) {
      if (Date.now() >= deadline) return;
      if (tryContent([slot], slot.simplest)) continue;
      slotsOfKind(slot.content, slot.kind).some((inner) => tryContent([slot], inner.content));
      simplify(slot.content);
    }
  };

  // Dropping whole lines first is cheap, and makes every later attempt quicker.
  dropLines(slotsOfKind(program, "line"));
  for (let before; before !== source; ) {
    before = source;
    simplify(program);
  }
  return source;
}
